import { Modal, Stack } from "@mantine/core";
import { useState } from "react";

import { Panel } from "../components/layout";
import { exact } from "../format";
import { columnFor, type GridColumn } from "../forms/columns";
import { useForm } from "../forms/context";
import { Fields, PartFault } from "../forms/Field";
import { Grid } from "../forms/Grid";
import { type Doc, freeName, listAt, textAt } from "../forms/paths";
import { NumberList } from "./parts";

const EVENTS = ["bed", "disturbances"];
const IN_THE_GRID = ["name", "effect", "first_day", "first_depth_cm", "lasts_days", "depth_sd_cm", "interval_years"];

/** The range of a list by month, without the months in which nothing happens. */
function span(row: Doc, key: string): string {
  const depths = listAt<unknown>(row, ["depth_cm"]);
  const values = listAt<unknown>(row, [key]).filter(
    (each, month): each is number => typeof each === "number" && depths[month % depths.length] !== 0,
  );
  return [...new Set(values.length ? [Math.min(...values), Math.max(...values)] : [])].map(exact).join(" to ");
}

export function BedTab() {
  const { doc, models } = useForm();
  const [opened, setOpened] = useState<number>();
  const monthly = (key: string): GridColumn => ({
    ...columnFor(models, "Disturbance", key),
    kind: "text",
    note: "In More settings",
    read: (row) => span(row, key),
    isDerived: () => true,
  });
  const columns = [
    ...IN_THE_GRID.map((key) => ({ ...columnFor(models, "Disturbance", key), width: key === "name" ? 170 : 96 })),
    monthly("interval_days"),
    monthly("depth_cm"),
  ];
  const newRow = (rows: Doc[]) => {
    const names = rows.map((row) => textAt(row, ["name"]));
    return { name: freeName("Storm", names), first_day: 1, first_depth_cm: 0, depth_cm: [0], interval_days: [30] };
  };
  const at = [...EVENTS, opened ?? 0];
  return (
    <>
      <Panel title="Disturbances" about="On a day with several, the deepest counts">
        <Grid
          label="Disturbances"
          noun="disturbance"
          at={EVENTS}
          columns={columns}
          newRow={newRow}
          onDetails={setOpened}
        />
      </Panel>
      <Panel title="Natural seabed">
        <Fields model="TransectBed" at={["bed"]} />
      </Panel>
      <Modal
        opened={opened !== undefined}
        onClose={() => setOpened(undefined)}
        title={textAt(doc, [...at, "name"])}
        size="xl"
      >
        <Stack gap="sm">
          <NumberList model="Disturbance" at={at} name="depth_cm" />
          <NumberList model="Disturbance" at={at} name="interval_days" />
          <Fields model="Disturbance" at={at} except={IN_THE_GRID.filter((key) => key !== "interval_years")} />
          <PartFault at={at} />
        </Stack>
      </Modal>
    </>
  );
}
