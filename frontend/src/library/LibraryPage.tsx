import { Alert, Button, Checkbox, Menu, NativeSelect } from "@mantine/core";
import { IconChevronDown, IconUpload } from "@tabler/icons-react";
import { useQuery } from "@tanstack/react-query";
import { Link } from "react-router";

import type { Schemas } from "../api/client";
import { entriesQuery } from "../api/library";
import { runsQuery } from "../api/runs";
import { useSession } from "../api/session";
import type { Column } from "../components/DataTable";
import { Page, Panel, TextLink } from "../components/layout";
import { Listed, Search, useListing } from "../components/listing";
import { MoreMenu } from "../components/MoreMenu";
import { counted, sentence } from "../format";
import { ENTRY_COLUMNS, KINDS, SCOPES } from "./columns";

const COLUMNS: Column<Schemas["EntryBrief"]>[] = [
  { title: "Name", cell: ({ id, name }) => <TextLink to={`/library/${id}`}>{name}</TextLink> },
  { title: "CAS number", cell: ({ cas }) => cas ?? "–" },
  ...ENTRY_COLUMNS,
  {
    title: "From",
    cell: ({ scope, in_force, retired }) => SCOPES[scope] + (in_force || retired ? "" : ", replaced by a namesake"),
  },
];

export function LibraryPage() {
  const { isAdmin } = useSession();
  const { text, window, address, filter } = useListing();
  const kind = KINDS.find((each) => each === address.get("kind"));
  const scope = (Object.keys(SCOPES) as Schemas["Scope"][]).find((each) => each === address.get("scope"));
  const retired = address.has("retired");
  const entries = useQuery(entriesQuery({ q: text, kind, scope, retired, ...window }));
  const outdatedRuns = useQuery({ ...runsQuery({ outdated: true, limit: 1 }), staleTime: 0 }).data?.total ?? 0;
  const actions = (
    <>
      <MoreMenu of="the library" isInHeading>
        <Menu.Label>Export to Excel: {SCOPES[scope ?? "private"].toLowerCase()}</Menu.Label>
        {["substance", "product"].map((each) => (
          <Menu.Item
            key={each}
            component="a"
            download
            href={`/api/v1/library/export?kind=${each}&scope=${scope ?? "private"}`}
          >
            {sentence(each)}s
          </Menu.Item>
        ))}
      </MoreMenu>
      {isAdmin && (
        <>
          <Button component={Link} to="/library/import" variant="default" leftSection={<IconUpload size={14} />}>
            Import a sheet
          </Button>
          <Menu>
            <Menu.Target>
              <Button rightSection={<IconChevronDown size={14} />}>New entry</Button>
            </Menu.Target>
            <Menu.Dropdown>
              {KINDS.map((each) => (
                <Menu.Item key={each} component={Link} to={`/library/new-${each}`}>
                  {sentence(each)}
                </Menu.Item>
              ))}
            </Menu.Dropdown>
          </Menu>
        </>
      )}
    </>
  );
  const filters = (
    <>
      <Checkbox label="Retired" checked={retired} onChange={() => filter({ retired: retired ? null : "yes" })} />
      <NativeSelect
        aria-label="Kind"
        data={[{ value: "", label: "All kinds" }, ...KINDS.map((value) => ({ value, label: `${sentence(value)}s` }))]}
        value={kind ?? ""}
        onChange={(event) => filter({ kind: event.target.value })}
      />
      <NativeSelect
        aria-label="From"
        data={[
          { value: "", label: "From anywhere" },
          ...Object.entries(SCOPES).map(([value, label]) => ({ value, label })),
        ]}
        value={scope ?? ""}
        onChange={(event) => filter({ scope: event.target.value })}
      />
      <Search label="Search by name, CAS or function" />
    </>
  );
  return (
    <Page title="Library" about="The substances, solids and products that a well can discharge" actions={actions}>
      {outdatedRuns > 0 && (
        <Alert role="note" py="xs">
          Entries have changed since <TextLink to="/runs?outdated=yes">{counted(outdatedRuns, "run")}</TextLink> used
          them. A run keeps its results; run its well again for new ones.
        </Alert>
      )}
      <Panel title="Entries" about="PNEC: predicted no-effect concentration" actions={filters}>
        <Listed query={entries} label="entries" columns={COLUMNS} empty="No entry matches." />
      </Panel>
    </Page>
  );
}
