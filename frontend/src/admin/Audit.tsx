import { NativeSelect } from "@mantine/core";
import { keepPreviousData, useQuery } from "@tanstack/react-query";

import { api, dataOf, type Schemas } from "../api/client";
import type { Column } from "../components/DataTable";
import { Folded, Panel, TextButton } from "../components/layout";
import { Listed, Search, useListing } from "../components/listing";
import { counted, sentence, time } from "../format";
import { ChangeTable } from "../components/ChangeTable";

const KINDS = [
  { value: "", label: "Everything" },
  { value: "well.", label: "Wells" },
  { value: "run.", label: "Runs" },
  { value: "library", label: "Library" },
  { value: "ocean_data.", label: "Ocean data" },
  { value: "user.", label: "Users" },
  { value: "token.", label: "Tokens" },
];

const inWords = (key: string) => sentence(key.replace(/[._]/g, " "));

function Details({ details: { changes, change_count, ...rest } }: Schemas["AuditEvent"]) {
  const listed = (changes ?? []) as Schemas["Difference"][];
  return (
    <div style={{ overflowWrap: "anywhere" }}>
      {Object.entries(rest)
        .map(([key, value]) => `${inWords(key)}: ${typeof value === "string" ? value : JSON.stringify(value)}`)
        .join(" · ")}
      {listed.length > 0 && (
        <Folded title={counted(change_count as number, "change")}>
          <ChangeTable changes={listed} />
        </Folded>
      )}
    </div>
  );
}

export function Audit() {
  const { text, window, address, filter } = useListing();
  const query = { actor: text.trim() || undefined, action: address.get("action") ?? undefined, ...window };
  const events = useQuery({
    queryKey: ["audit", query],
    queryFn: () => dataOf(api.GET("/api/v1/audit", { params: { query } })),
    placeholderData: keepPreviousData,
  });
  const columns: Column<Schemas["AuditEvent"]>[] = [
    { title: "When", cell: ({ created_at }) => time(created_at) },
    {
      title: "Who",
      cell: ({ actor }) =>
        actor ? <TextButton onClick={() => filter({ q: actor })}>{actor}</TextButton> : "Command line",
    },
    { title: "What", cell: ({ action }) => inWords(action) },
    { title: "Record", cell: ({ record_name }) => record_name },
    {
      title: "Details",
      cell: (event) => (
        <div style={{ maxWidth: 480 }}>
          <Details {...event} />
        </div>
      ),
    },
  ];
  const actions = (
    <>
      <Search label="A user's whole email address" />
      <NativeSelect
        aria-label="Kind of record"
        data={KINDS}
        value={query.action ?? ""}
        onChange={(event) => filter({ action: event.target.value })}
      />
    </>
  );
  return (
    <Panel title="Audit trail" about="Newest first" actions={actions}>
      <Listed query={events} label="events" columns={columns} empty="No event matches." />
    </Panel>
  );
}
