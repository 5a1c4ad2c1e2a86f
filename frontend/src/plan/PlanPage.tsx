import { Alert, Button, Group, Menu } from "@mantine/core";
import { useDebouncedValue } from "@mantine/hooks";
import { IconPlayerPlayFilled } from "@tabler/icons-react";
import { useQuery } from "@tanstack/react-query";
import { useState } from "react";
import { Link, Outlet, useLocation, useNavigate, useParams } from "react-router";

import { api, dataOf, faultsOf, hasStatus, isRefusal, refresh, type Schemas, within } from "../api/client";
import { useSession } from "../api/session";
import { checkQuery, modelsQuery, wellQuery } from "../api/wells";
import { useConfirm } from "../components/Confirm";
import { DraftBar } from "../components/DraftBar";
import { Folded, Page, Tabs } from "../components/layout";
import { Failure, Loaded, TryAgain, Warnings } from "../components/Loaded";
import { MoreMenu } from "../components/MoreMenu";
import { NotFoundPage } from "../components/notices";
import { saveJson } from "../download";
import { counted, time } from "../format";
import { type Fault, FormContext } from "../forms/context";
import { FaultList } from "../forms/FaultList";
import { withUnread } from "../forms/numbers";
import { isWithin, textAt } from "../forms/paths";
import { inFormWords, type Models } from "../forms/schema";
import { draftsUnder, dropDraft, useDraft } from "../forms/useDraft";
import { type Arrival, UNSAVED, useSaving } from "./useSaving";

const PARENTS = [{ to: "/", label: "Wells" }];
const CHEMICALS = "Chemicals";
const TABS = [
  { path: "", label: "Site", parts: ["name", "start", "site"] },
  { path: "/sections", label: "Sections", parts: ["discharges"] },
  { path: "/chemicals", label: "Chemicals", parts: ["substances", "solids", "products", CHEMICALS] },
  { path: "/sea", label: "Sea", parts: ["ocean"] },
  { path: "/receptors", label: "Receptors", parts: ["receptors", "thickness_classes_mm"] },
  { path: "/settings", label: "Settings", parts: ["model", "options", "thresholds", "life_cycle"] },
];

const tabOf = (fault: Fault) => TABS.find(({ parts }) => parts.some((part) => isWithin(fault.path, part))) ?? TABS[0]!;

/** The server faults an unknown or incomplete chemical in every section that holds it. It is mended once, in its own tab. */
function gathered(faults: Fault[]): Fault[] {
  const isOfChemical = ({ path, message }: Fault) =>
    /^discharges\[\d+\]\.(contents_\w+|section)$/.test(path) && /^['"]/.test(message);
  const messages = new Set(faults.filter(isOfChemical).map(({ message }) => message));
  return [
    ...faults.filter((each) => !isOfChemical(each)),
    ...[...messages].map((message) => ({ path: CHEMICALS, message })),
  ];
}

export function PlanPage() {
  const id = useParams().id!;
  const isNew = id.startsWith(UNSAVED);
  const well = useQuery({ ...wellQuery(id), enabled: !isNew });
  return (
    <Loaded query={useQuery(modelsQuery)} parents={PARENTS}>
      {(models) =>
        isNew ? (
          <Unsaved key={id} id={id} models={models} />
        ) : (
          <Loaded query={well} parents={PARENTS}>
            {(stored) => <Editor key={id} id={id} well={stored} models={models} />}
          </Loaded>
        )
      }
    </Loaded>
  );
}

type Props = { id: string; well?: Schemas["Well"]; models: Models };

function Unsaved(props: Props) {
  const { email } = useSession();
  const [isKept] = useState(() => draftsUnder(email, `wells/${props.id}`).length > 0);
  return isKept ? <Editor {...props} /> : <NotFoundPage />;
}

function Editor({ id, well, models }: Props) {
  const { canPlan, email } = useSession();
  const navigate = useNavigate();
  const arrival = useLocation().state as Arrival;
  const [dialog, ask] = useConfirm();
  const draft = useDraft(`wells/${id}`, { doc: well?.scenario ?? {}, revision: well?.revision ?? 0 }, canPlan);
  const { doc } = draft;
  const [settled] = useDebouncedValue(doc, 400);
  const check = useQuery(checkQuery(settled));
  const saving = useSaving(id, well, draft);

  const error = saving.variables?.doc === doc ? saving.error : null;
  const refused = faultsOf(error, "scenario");
  const faults = withUnread(doc, gathered(refused.length ? refused : within(check.data?.problems ?? [], "scenario")));
  const name = textAt(doc, ["name"]) || "A well without a name";
  const refusal = draft.canUndo ? undefined : arrival?.refusal;
  const isStopped = refused.length > 0 || refusal !== undefined;
  const isOvertaken = well !== undefined && draft.isChanged && draft.revision !== well.revision && !saving.isPending;

  const leave = async () => {
    dropDraft(email, `wells/${id}`);
    await navigate("/", { replace: true });
    await refresh("wells");
  };
  const discard = () =>
    well
      ? draft.discard()
      : ask({ title: `Discard ${name}?`, consequence: "It has never been saved.", verb: "Discard", act: leave });
  const remove = ({ revision }: Schemas["Well"]) =>
    ask({
      title: `Delete ${name}?`,
      consequence: "It is deleted for good. A well that has runs can only be archived.",
      verb: "Delete",
      act: () =>
        dataOf(api.DELETE("/api/v1/wells/{id}", { params: { path: { id }, query: { revision } } })).then(leave),
    });

  const actions = (
    <>
      {canPlan && <DraftBar draft={draft} isNew={!well} onDiscard={discard} />}
      {well?.latest_result && (
        <Button component={Link} to={`/runs/${well.latest_result.id}`} variant="default">
          Latest results
        </Button>
      )}
      {well && (
        <MoreMenu of="this well" isInHeading>
          <Menu.Label>Download, as saved</Menu.Label>
          <Menu.Item component="a" href={`/api/v1/wells/${id}/sections`} download>
            The sections (Excel)
          </Menu.Item>
          <Menu.Item onClick={() => saveJson(`${well.name}.json`, well.scenario)}>The scenario (JSON)</Menu.Item>
          {canPlan && (
            <>
              <Menu.Divider />
              <Menu.Item onClick={() => saving.mutate({ doc, archived: !well.archived })}>
                {well.archived ? "Take out of the archive" : "Archive"}
              </Menu.Item>
              <Menu.Item color="red" onClick={() => remove(well)}>
                Delete
              </Menu.Item>
            </>
          )}
        </MoreMenu>
      )}
      {canPlan && (
        <>
          <Button
            variant="default"
            disabled={!draft.isChanged || saving.isPending}
            onClick={() => saving.mutate({ doc })}
          >
            Save
          </Button>
          <Button
            leftSection={<IconPlayerPlayFilled size={13} />}
            loading={saving.isPending}
            onClick={() => saving.mutate({ doc, andRun: true })}
          >
            {draft.isChanged ? "Save and run" : "Run"}
          </Button>
        </>
      )}
    </>
  );
  const tabs = TABS.map((tab) => ({
    ...tab,
    to: `/wells/${id}${tab.path}`,
    faults: faults.filter((fault) => tabOf(fault) === tab).length,
  }));
  const about = well
    ? `${well.archived ? "Archived · " : ""}Saved ${time(well.updated_at)} by ${well.updated_by}`
    : "A new well";
  const warnings = check.data?.findings?.warnings ?? [];
  return (
    <Page
      title={name}
      parents={PARENTS}
      about={canPlan ? about : `${about} · As a viewer, you cannot change it`}
      actions={actions}
    >
      {dialog}
      <Tabs
        label="Plan"
        tabs={
          well
            ? [...tabs, { to: `/wells/${id}/runs`, label: "Runs" }, { to: `/wells/${id}/studies`, label: "Studies" }]
            : tabs
        }
      />
      <Warnings title="About the spreadsheet" warnings={arrival?.warnings} />
      {isOvertaken && (
        <Alert color="yellow" title={`${well.updated_by} saved this well while you were editing it`} py="xs">
          <Group gap="xs">
            <Button
              variant="default"
              onClick={() => saving.mutate({ doc: { ...doc, name: `${name} (copy)` }, asNew: true })}
            >
              Save mine as a new well
            </Button>
            <Button variant="default" onClick={draft.discard}>
              Discard mine and show theirs
            </Button>
          </Group>
        </Alert>
      )}
      <Failure
        title={saving.variables?.andRun ? "The run was not started" : "The well was not saved"}
        error={refused.length || (isOvertaken && hasStatus(error, 409)) ? null : error}
      />
      <Failure
        title="The well was saved, but its run was not started"
        error={refusal && check.data && faults.length === 0 ? { message: refusal } : null}
      />
      <Failure title="The plan could not be checked" error={check.error}>
        {!isRefusal(check.error) && <TryAgain />}
      </Failure>
      <FormContext value={{ doc, change: draft.change, faults, models, isReadOnly: !canPlan }}>
        {/* Above the form only once it has stopped something: appearing there while one types would move the fields. */}
        {isStopped && <FaultList addressOf={(fault) => `/wells/${id}${tabOf(fault).path}`} />}
        <Outlet context={check.data?.timeline} />
        {!isStopped && <FaultList addressOf={(fault) => `/wells/${id}${tabOf(fault).path}`} />}
      </FormContext>
      {faults.length === 0 && warnings.length > 0 && (
        <Folded title={`Ready to run, with ${counted(warnings.length, "note")}`}>
          <Warnings
            title="These will come with the results"
            warnings={warnings.map((warning) => inFormWords(warning, models.keys))}
          />
        </Folded>
      )}
    </Page>
  );
}
