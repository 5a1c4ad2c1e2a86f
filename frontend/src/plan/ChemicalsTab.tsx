import { Button, Menu, Stack } from "@mantine/core";
import { useDebouncedValue } from "@mantine/hooks";
import { IconChevronDown } from "@tabler/icons-react";
import { useQuery } from "@tanstack/react-query";
import { type ReactNode, useState } from "react";

import { useAddress } from "../address";
import type { Schemas } from "../api/client";
import { assessmentQuery, entryQuery } from "../api/library";
import { Category } from "../components/Category";
import { type Column, DataTable } from "../components/DataTable";
import { Panel, TextButton, TextLink } from "../components/layout";
import { MoreMenu } from "../components/MoreMenu";
import { mass, optional, sentence } from "../format";
import { useForm } from "../forms/context";
import { type Doc, freeName, listAt, numberAt, pathText, withValue } from "../forms/paths";
import { KINDS } from "../library/columns";
import { EntryFields } from "../library/EntryFields";
import { LiveDerivation } from "../library/LiveDerivation";
import { contentNames, withContentRenamed, withoutContent } from "./amounts";
import { ChemicalPicker } from "./ChemicalPicker";
import { useAmounts } from "./useAmounts";
import { isNamed, type Material, OWN_LISTS, ownEntries, schemeOf, useMaterial } from "./useMaterial";

type Own = ReturnType<typeof ownEntries>[number];
type Row = { name: string; own?: Own };

export function ChemicalsTab() {
  const { doc, change, isReadOnly, hasFaultIn } = useForm();
  const [address, choose] = useAddress();
  const [discharges, own] = [listAt(doc, ["discharges"]), ownEntries(doc)];
  const amounts = useAmounts(discharges);
  const named = [...new Set([...contentNames(discharges), ...contentNames(amounts)])];
  const rows: Row[] = [
    ...named.filter((name) => !own.some(isNamed(name))).map((name) => ({ name })),
    ...own.map((each) => ({ name: each.name, own: each })),
  ];
  const edited = own.find(({ at }) => pathText(at) === address.get("edit")) ?? own.find(({ at }) => hasFaultIn(at));

  const define = (kind: Schemas["EntryKind"], entry: Doc) => {
    const at = [OWN_LISTS[kind], listAt(doc, [OWN_LISTS[kind]]).length];
    change((now) => withValue(now, at, entry));
    choose({ edit: pathText(at) });
  };
  const names = rows.map(({ name }) => name);
  const spellingsOf = (name: string) => named.filter((each) => isNamed(each)({ name }));
  const [replaced, setReplaced] = useState<string>();
  const replace = (next: string) => {
    const renamed = (discharge: Doc) =>
      spellingsOf(replaced!)
        .filter((name) => contentNames([discharge]).includes(name))
        .reduce((row, name) => withContentRenamed(row, name, next), discharge);
    change((now) => ({ ...now, discharges: discharges.map(renamed) }));
  };
  const ways = (name: string) => (
    <>
      <Menu.Item onClick={() => setReplaced(name)}>Replace it with a library entry</Menu.Item>
      <Known
        name={name}
        shown={({ id }) => <Copy id={id!} onCopy={define} />}
        unknown={KINDS.map((kind) => (
          <Menu.Item key={kind} onClick={() => define(kind, { name })}>
            Define it in this well, as a {kind}
          </Menu.Item>
        ))}
      />
    </>
  );
  const undefinedYet = (name: string) =>
    isReadOnly ? (
      "Nowhere yet"
    ) : (
      <Menu>
        <Menu.Target>
          <Button
            size="compact-xs"
            variant="default"
            c="var(--mantine-color-error)"
            rightSection={<IconChevronDown size={12} />}
          >
            Say what {name} is
          </Button>
        </Menu.Target>
        <Menu.Dropdown>{ways(name)}</Menu.Dropdown>
      </Menu>
    );
  const remove = ({ name, own }: Row) => {
    const cleared = discharges.map((discharge) => spellingsOf(name).reduce(withoutContent, discharge));
    change((now) => ({ ...(own ? withValue(now, own.at, undefined) : now), discharges: cleared }));
    choose({ edit: null });
  };
  const released = ({ name }: Row) => {
    const spellings = spellingsOf(name);
    if (spellings.length === 0) return "In no section";
    if (amounts.some(({ total_t }) => total_t === undefined)) return "–";
    return mass(
      amounts
        .flatMap((each) => spellings.map((key) => 1000 * (numberAt(each, ["contents_t", key]) ?? 0)))
        .reduce((a, b) => a + b, 0),
    );
  };
  const of = (shown: (material: Material) => ReactNode) => (row: Row) => (
    <Known key={row.name} name={row.name} shown={shown} />
  );
  const columns: Column<Row>[] = [
    {
      title: "Name",
      cell: (row) =>
        row.own ? (
          <TextButton isChosen={row.own === edited} onClick={() => choose({ edit: pathText(row.own!.at) })}>
            {row.name || "Without a name"}
          </TextButton>
        ) : (
          <Known
            key={row.name}
            name={row.name}
            shown={({ id }) => <TextLink to={`/library/${id}`}>{row.name}</TextLink>}
            unknown={row.name}
            meanwhile={row.name}
          />
        ),
    },
    {
      title: "Defined",
      cell: (row) =>
        row.own ? (
          "In this well"
        ) : (
          <Known key={row.name} name={row.name} shown={() => "In the library"} unknown={undefinedYet(row.name)} />
        ),
    },
    { title: "Category", cell: of((material) => <Category category={material.norwegian_category} isShort />) },
    { title: "PNEC in water (mg/L)", cell: of((material) => optional(material.pnec_water_mg_l)), isNumber: true },
    {
      title: "PNEC in sediment (mg/kg)",
      cell: of((material) => optional(material.pnec_sediment_mg_kg)),
      isNumber: true,
    },
    { title: "Released", cell: released, isNumber: true },
    {
      title: "Actions",
      isActions: true,
      cell: (row) =>
        !isReadOnly && (
          <MoreMenu of={row.name}>
            {row.own ? (
              <Menu.Item onClick={() => change((now) => withValue(now, row.own!.at, undefined))}>
                Use the library's entry of this name
              </Menu.Item>
            ) : (
              ways(row.name)
            )}
            <Menu.Item color="red" onClick={() => remove(row)}>
              Remove it from the well
            </Menu.Item>
          </MoreMenu>
        ),
    },
  ];
  const add = !isReadOnly && (
    <Menu>
      <Menu.Target>
        <Button variant="default" rightSection={<IconChevronDown size={14} />}>
          Define for this well
        </Button>
      </Menu.Target>
      <Menu.Dropdown>
        {KINDS.map((kind) => (
          <Menu.Item key={kind} onClick={() => define(kind, { name: freeName(`New ${kind}`, names) })}>
            {sentence(kind)}
          </Menu.Item>
        ))}
      </Menu.Dropdown>
    </Menu>
  );
  return (
    <>
      <Panel
        title="Chemicals"
        about="Their amounts are set under Sections. PNEC: predicted no-effect concentration."
        actions={add}
      >
        <DataTable label="chemicals" rows={rows} columns={columns} empty="None yet. Add them under Sections." />
      </Panel>
      <ChemicalPicker
        title={`In place of ${replaced ?? "it"}`}
        verb="Use"
        used={named}
        isOpen={replaced !== undefined}
        onClose={() => setReplaced(undefined)}
        onPick={replace}
      />
      {edited && (
        <div className="columns two-one from-top" key={pathText(edited.at)}>
          <Panel title={edited.name || "Without a name"} about={`A ${edited.kind} of this well alone`}>
            <EntryFields kind={edited.kind} at={edited.at} />
          </Panel>
          {edited.kind === "substance" && <OwnDerivation substance={edited.entry} />}
        </div>
      )}
    </>
  );
}

type KnownProps = { name: string; shown: (material: Material) => ReactNode; unknown?: ReactNode; meanwhile?: string };

function Known({ name, shown, unknown = "–", meanwhile = "…" }: KnownProps) {
  const material = useMaterial(name);
  return material ? shown(material) : material === null ? unknown : meanwhile;
}

function Copy({ id, onCopy }: { id: string; onCopy: (kind: Schemas["EntryKind"], entry: Doc) => void }) {
  const stored = useQuery(entryQuery(id)).data;
  return (
    <Menu.Item disabled={!stored} onClick={() => onCopy(stored!.kind, stored!.entry)}>
      Change it for this well
    </Menu.Item>
  );
}

function OwnDerivation({ substance }: { substance: Doc }) {
  const [settled] = useDebouncedValue(substance, 400);
  return (
    <Stack className="stays">
      <LiveDerivation substance={settled} query={useQuery(assessmentQuery(settled, schemeOf(useForm().doc)))} />
    </Stack>
  );
}
