import { SegmentedControl } from "@mantine/core";
import { useQuery } from "@tanstack/react-query";

import { useAddress } from "../address";
import type { Schemas } from "../api/client";
import { figureQuery } from "../api/results";
import { Chart } from "../charts/Chart";
import { type Column, DataTable } from "../components/DataTable";
import { Panel } from "../components/layout";
import { mass } from "../format";
import { useFinished } from "./context";

const FATES = {
  released_kg: "Released",
  water_kg: "In the water",
  seabed_kg: "On the seabed",
  degraded_kg: "Degraded",
  evaporated_kg: "Evaporated",
  outside_kg: "Beyond the domain",
} as const;
const TIMES = [
  { value: "water", label: "When the water phase ends" },
  { value: "end", label: "When the run ends" },
];

export function BalanceView() {
  const { id, summary } = useFinished();
  const [address, choose] = useAddress();
  const name = address.get("at") === "end" ? "final_mass_balance" : "mass_balance";
  const time = TIMES[name === "mass_balance" ? 0 : 1]!;
  const rows = Object.entries(summary[name]);
  const columns: Column<[string, Schemas["FateSummary"]]>[] = [
    { title: "Material", cell: ([material]) => material },
    ...(Object.keys(FATES) as (keyof typeof FATES)[]).map((fate) => ({
      title: FATES[fate],
      cell: ([, fates]: [string, Schemas["FateSummary"]]) => (fates[fate] ? mass(fates[fate]) : "–"),
      isNumber: true,
    })),
  ];
  return (
    <>
      <Chart
        title="Where it went"
        about={time.label}
        query={useQuery(figureQuery(id, name))}
        height={Math.max(180, 90 + 28 * rows.length)}
      >
        <SegmentedControl aria-label="Time" mb="xs" data={TIMES} value={time.value} onChange={(at) => choose({ at })} />
      </Chart>
      <Panel title="Mass balance" about={time.label}>
        <DataTable label="Mass balance" rows={rows} columns={columns} />
      </Panel>
    </>
  );
}
