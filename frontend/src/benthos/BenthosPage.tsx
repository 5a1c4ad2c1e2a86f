import { Button, Group, NativeSelect, Text } from "@mantine/core";
import { useDebouncedValue } from "@mantine/hooks";
import { IconDownload, IconPlayerPlayFilled } from "@tabler/icons-react";
import { useMutation, useQuery } from "@tanstack/react-query";
import { Outlet, useLocation, useNavigate, useParams } from "react-router";

import {
  asTransect,
  isPreset,
  PRESETS,
  readTransect,
  transectCheckQuery,
  transectModelsQuery,
  transectQuery,
} from "../api/benthos";
import { faultsOf, refresh } from "../api/client";
import { useSession } from "../api/session";
import { startRun } from "../api/studies";
import { DraftBar } from "../components/DraftBar";
import { FilePicker } from "../components/FilePicker";
import { Page, Tabs } from "../components/layout";
import { Failure, Loaded } from "../components/Loaded";
import { NotFoundPage } from "../components/notices";
import { saveJson } from "../download";
import { type Fault, FormContext } from "../forms/context";
import { FaultList } from "../forms/FaultList";
import { withUnread } from "../forms/numbers";
import { type Doc, isWithin, textAt } from "../forms/paths";
import type { Models } from "../forms/schema";
import { useDraft } from "../forms/useDraft";
import { RunList } from "../runs/RunsPage";

const PARENTS = [{ to: "/benthos", label: "Benthos" }];
const TABS = [
  { path: "", label: "Plots and sea", parts: [] },
  { path: "/discharge", label: "Cuttings and mud", parts: ["cuttings", "mud", "plume"] },
  { path: "/bed", label: "Seabed and storms", parts: ["bed"] },
  { path: "/community", label: "Community", parts: ["community", "recovery"] },
  { path: "/runs", label: "Runs", parts: [] },
];

const tabOf = (fault: Fault) => TABS.find(({ parts }) => parts.some((part) => isWithin(fault.path, part))) ?? TABS[0]!;

export const TransectRuns = () => <RunList title="Runs of the benthic model" only={{ kind: "benthos" }} />;

/** The benthic model's parameters, starting from a preset or from an earlier run. */
export function BenthosPage() {
  const source = useParams().source!;
  const given = useQuery(transectQuery(source));
  return (
    <Loaded query={useQuery(transectModelsQuery)} parents={PARENTS}>
      {(models) => (
        <Loaded query={given} parents={PARENTS}>
          {(doc) => (doc ? <Editor key={source} source={source} given={doc} models={models} /> : <NotFoundPage />)}
        </Loaded>
      )}
    </Loaded>
  );
}

function Editor({ source, given, models }: { source: string; given: Doc; models: Models }) {
  const { canPlan } = useSession();
  const navigate = useNavigate();
  const base = `/benthos/${source}`;
  const tab = useLocation().pathname.slice(base.length);
  const draft = useDraft(`benthos/${source}`, { doc: given, revision: 0 }, canPlan);
  const { doc, change } = draft;
  const [settled] = useDebouncedValue(doc, 400);
  const check = useQuery(transectCheckQuery(settled));
  const read = useMutation({ mutationFn: readTransect, onSuccess: (found) => change(() => found) });
  const run = useMutation({
    mutationFn: (sent: Doc) => startRun({ transect: asTransect(sent) }),
    onSuccess: ({ id }) => Promise.all([navigate(`/runs/${id}`), refresh("runs")]),
  });
  const error = run.variables === doc ? run.error : null;
  const refused = faultsOf(error, "transect");
  const faults = withUnread(doc, refused.length ? refused : (check.data?.problems ?? []));

  const sources = Object.entries(PRESETS).map(([value, label]) => ({ value, label }));
  const actions = (
    <>
      {canPlan && <DraftBar draft={draft} isNew onDiscard={draft.discard} />}
      {canPlan && <FilePicker label="Open a file" accept=".yaml,.yml,.json" onFile={read.mutate} />}
      <Button
        variant="default"
        leftSection={<IconDownload size={14} />}
        onClick={() => saveJson(`${textAt(doc, ["name"]) || "transect"}.json`, doc)}
      >
        Save as a file
      </Button>
      {canPlan && (
        <Button
          leftSection={<IconPlayerPlayFilled size={13} />}
          loading={run.isPending}
          onClick={() => run.mutate(doc)}
        >
          Run
        </Button>
      )}
    </>
  );
  return (
    <FormContext value={{ doc, change, faults, models, isReadOnly: !canPlan }}>
      <Page
        title="Benthic community"
        about="How the seabed's animals fall and recover along a line from a platform, by the model of a 1983 workshop"
        actions={actions}
      >
        <Group gap="xs">
          <Text component="label" htmlFor="transect-source" size="sm" fw={500}>
            Start from
          </Text>
          <NativeSelect
            id="transect-source"
            data={isPreset(source) ? sources : [{ value: source, label: "An earlier run" }, ...sources]}
            value={source}
            onChange={(event) => void navigate(`/benthos/${event.target.value}${tab}`)}
          />
          {draft.isChanged && (
            <Text size="sm" c="dimmed" truncate maw={420}>
              {textAt(doc, ["name"]) === textAt(given, ["name"])
                ? "with your changes"
                : `but now showing ${textAt(doc, ["name"]) || "your changes"}`}
            </Text>
          )}
        </Group>
        <Tabs
          label="Parameters"
          tabs={TABS.map((each) => ({
            to: `${base}${each.path}`,
            label: each.label,
            faults: faults.filter((fault) => tabOf(fault) === each).length,
          }))}
        />
        <Failure title={`${read.variables?.name} was not read`} error={read.error} />
        <Failure title="The run was not started" error={refused.length ? null : error} />
        <FaultList addressOf={(fault) => `${base}${tabOf(fault).path}`} />
        <Outlet />
      </Page>
    </FormContext>
  );
}
