import { Anchor, Button, Group, Modal, SegmentedControl, Stack, Text, Title } from "@mantine/core";
import { IconFlask } from "@tabler/icons-react";
import { useMutation } from "@tanstack/react-query";
import { useState } from "react";
import { Link } from "react-router";

import { useAddress } from "../address";
import { readSections } from "../api/wells";
import { Category } from "../components/Category";
import { FilePicker } from "../components/FilePicker";
import { Panel } from "../components/layout";
import { Failure, Warnings } from "../components/Loaded";
import { counted, number } from "../format";
import { useForm } from "../forms/context";
import { Fields, PartFault } from "../forms/Field";
import { Grid } from "../forms/Grid";
import { type Doc, freeName, listAt, textAt } from "../forms/paths";
import { contentNames } from "./amounts";
import { ChemicalPicker } from "./ChemicalPicker";
import { sectionColumns, type View } from "./sectionColumns";
import { Timeline } from "./Timeline";
import { useAmounts } from "./useAmounts";
import { useMaterial } from "./useMaterial";

const AT = ["discharges"];
const VIEWS: { value: View; label: string; about: string }[] = [
  { value: "tonnes", label: "Tonnes", about: "The total includes the contents. The rest of it is harmless liquid." },
  { value: "shares", label: "Rates and shares", about: "The same amounts, as a rate and as shares of it." },
  { value: "geometry", label: "Hole and mud", about: "Tick a section to have its amounts follow from its hole." },
];

/** A line of words, with numbers below some of them, names the columns. Titles may stand above it. */
function hasHeader(lines: string[][]): boolean {
  const isNumber = (cell: string) => /^[\d\s.,+-]*\d$/.test(cell);
  const [first = [], ...rest] = lines.filter((line) => line.filter(Boolean).length > 2);
  return !first.some(isNumber) && rest.some((line) => line.some((cell, place) => first[place] && isNumber(cell)));
}

const newRow = (rows: Doc[]): Doc => ({
  name: freeName(
    "Section",
    rows.map((row) => textAt(row, ["name"])),
  ),
  outlet: rows.at(-1)?.outlet ?? {},
  contents_t: {},
});

export function SectionsTab() {
  const { doc, set, models, isReadOnly } = useForm();
  const [address, choose] = useAddress();
  const view = VIEWS.find(({ value }) => value === address.get("view")) ?? VIEWS[0]!;
  const rows = listAt(doc, AT);
  const amounts = useAmounts(rows);
  // Columns keep their places, also while they are empty.
  const [contents, setContents] = useState<string[]>([]);
  const added = contentNames(rows).filter((name) => !contents.includes(name));
  if (added.length) setContents([...contents, ...added]);
  const [isAdding, setIsAdding] = useState(false);
  const [detailed, setDetailed] = useState<number>();

  const read = useMutation({
    mutationFn: readSections,
    onSuccess: ({ discharges }) => {
      set(AT, discharges);
      setContents([]);
    },
  });
  const takeSheet = (text: string, cells: string[][]) => {
    if (hasHeader(cells)) read.mutate(new File([text], "The pasted table"));
    return hasHeader(cells);
  };
  const actions = (
    <>
      <Button variant="default" leftSection={<IconFlask size={14} />} onClick={() => setIsAdding(true)}>
        Add a chemical
      </Button>
      <ChemicalPicker
        title="Add a chemical"
        verb="Add"
        used={contents}
        isOpen={isAdding}
        onClose={() => setIsAdding(false)}
        onPick={(name) => setContents([...contents, name])}
      />
      <FilePicker label="Replace from a spreadsheet" loading={read.isPending} onFile={read.mutate} />
      <Text size="xs" c="dimmed" flex="1 1 280px">
        Or paste from Excel into any cell. A copy with its header row replaces the whole table.
      </Text>
    </>
  );
  const views = (
    <SegmentedControl
      aria-label="Amounts as"
      data={VIEWS.map(({ value, label }) => ({ value, label }))}
      value={view.value}
      onChange={(value) => choose({ view: value })}
    />
  );
  return (
    <>
      <Panel title="Sections" about={view.about} actions={views}>
        <Grid
          key={view.value}
          label="Sections"
          noun="section"
          at={AT}
          columns={sectionColumns(view.value, {
            models,
            amounts,
            contents,
            noteOn: (name) => <MaterialNote key={name} name={name} />,
          })}
          newRow={newRow}
          onDetails={setDetailed}
          onPaste={takeSheet}
          actions={actions}
        />
        <Failure title={`${read.variables?.name} was not read`} error={read.error} mt="xs" />
        {read.data && (
          <Stack gap="xs" mt="xs">
            <Text size="sm" role="status">
              {read.variables.name} gave {counted(read.data.discharges.length, "section")}. Undo brings back those that
              were here.
            </Text>
            <Warnings title="About the spreadsheet" warnings={read.data.warnings} />
          </Stack>
        )}
      </Panel>
      <Timeline rows={rows} amounts={amounts} start={textAt(doc, ["start"])} />
      <Modal
        opened={detailed !== undefined}
        onClose={() => setDetailed(undefined)}
        size={720}
        title={textAt(doc, [...AT, detailed ?? 0, "name"])}
      >
        {detailed !== undefined && (
          <Stack>
            <Fields model="Discharge" at={[...AT, detailed]} only={["start_h", "release", "liquid_density_kg_m3"]} />
            <Title order={3}>Outlet</Title>
            <Fields model="Outlet" at={[...AT, detailed, "outlet"]} />
            <PartFault at={[...AT, detailed, "outlet"]} />
            <Group justify="end">
              <Button onClick={() => setDetailed(undefined)}>{isReadOnly ? "Close" : "Done"}</Button>
            </Group>
          </Stack>
        )}
      </Modal>
    </>
  );
}

function MaterialNote({ name }: { name: string }) {
  const material = useMaterial(name);
  if (material === undefined) return "\u00a0";
  if (material === null)
    return (
      <Anchor component={Link} to="../chemicals" inherit underline="always" c="var(--mantine-color-error)">
        Not in the library
      </Anchor>
    );
  return (
    <>
      {(material.kind !== "product" || material.norwegian_category) && (
        <Category category={material.norwegian_category} />
      )}
      <br />
      {material.pnec_water_mg_l
        ? `PNEC ${number(material.pnec_water_mg_l)} mg/L`
        : material.pnec_sediment_mg_kg
          ? `PNEC ${number(material.pnec_sediment_mg_kg)} mg/kg`
          : material.kind === "product"
            ? "Product"
            : "No PNEC"}
    </>
  );
}
