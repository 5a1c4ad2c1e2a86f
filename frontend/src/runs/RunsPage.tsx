import { Checkbox, NativeSelect } from "@mantine/core";
import { IconPlayerPlay } from "@tabler/icons-react";
import { useQuery } from "@tanstack/react-query";
import { useParams } from "react-router";

import type { Schemas } from "../api/client";
import { runsQuery } from "../api/runs";
import type { Column } from "../components/DataTable";
import { Empty, Page, Panel, TextLink } from "../components/layout";
import { Listed, Search, useListing } from "../components/listing";
import { optional, sentence, time } from "../format";
import { StatusBadge } from "./StatusBadge";

const STATUSES: Schemas["RunStatus"][] = ["queued", "running", "succeeded", "failed", "cancelled"];
const COLUMNS: Column<Schemas["Run"]>[] = [
  { title: "Run", cell: ({ id, name }) => <TextLink to={`/runs/${id}`}>{name}</TextLink> },
  { title: "Kind", cell: ({ kind }) => (kind === "ensemble" ? "Ensemble (P50)" : sentence(kind)) },
  { title: "Started", cell: (run) => time(run.created_at) },
  { title: "By", cell: (run) => run.submitted_by },
  { title: "Status", cell: (run) => <StatusBadge status={run.status} /> },
  { title: "Water EIF", cell: (run) => optional(run.water_max_eif), isNumber: true },
  { title: "Seabed EIF", cell: (run) => optional(run.sediment_max_eif), isNumber: true },
];

export function RunsPage() {
  return (
    <Page
      title="Runs"
      about="Every simulation of your organisation"
      actions={<TextLink to="/compare">Compare runs</TextLink>}
    >
      <RunList title="History" />
    </Page>
  );
}

export function WellRuns() {
  return <RunList title="Runs of this well" only={{ scenario_id: useParams().id }} />;
}

export function RunList({
  title,
  only,
}: {
  title: string;
  only?: { scenario_id?: string; library_entry_id?: string; kind?: Schemas["RunKind"] };
}) {
  const { text, window, address, filter } = useListing();
  const status = STATUSES.find((each) => each === address.get("status"));
  const outdated = address.has("outdated") || undefined;
  const runs = useQuery(runsQuery({ q: text, status, outdated, ...window, ...only }));
  const isOfTransects = only?.kind === "benthos";
  const filters = (
    <>
      {!isOfTransects && (
        <Checkbox
          label="Outdated by the library"
          checked={Boolean(outdated)}
          onChange={() => filter({ outdated: outdated ? null : "yes" })}
        />
      )}
      <NativeSelect
        aria-label="Status"
        data={[{ value: "", label: "Any status" }, ...STATUSES.map((value) => ({ value, label: sentence(value) }))]}
        value={status ?? ""}
        onChange={(event) => filter({ status: event.target.value })}
      />
      {!only && <Search label="Search runs" />}
    </>
  );
  return (
    <Panel title={title} about={`Newest first${isOfTransects ? "" : ", each with its highest EIFs"}`} actions={filters}>
      <Listed
        query={runs}
        label="runs"
        columns={isOfTransects ? COLUMNS.filter(({ isNumber }) => !isNumber) : COLUMNS}
        empty="No run matches."
        first={
          !text &&
          !status &&
          !outdated && (
            <Empty icon={IconPlayerPlay} title="No runs yet">
              A run starts from {isOfTransects ? "this" : "a well's"} page, with Run.
            </Empty>
          )
        }
      />
    </Panel>
  );
}
