import { Button, NativeSelect, Paper, SegmentedControl, Text } from "@mantine/core";
import { IconDownload, IconRecycle } from "@tabler/icons-react";
import { useQuery } from "@tanstack/react-query";

import { useAddress } from "../address";
import type { Schemas } from "../api/client";
import { lifeCycleQuery } from "../api/results";
import { Chart } from "../charts/Chart";
import { type Column, DataTable } from "../components/DataTable";
import { Empty, Facts, Panel } from "../components/layout";
import { duration, mass, number, optional, quantity, scientific, sentence, volume } from "../format";
import { useFinished } from "./context";
import { RunWarnings } from "./RunWarnings";

const FACTORS = {
  factor: "Whole period",
  chronic_factor: "Chronic",
  acute_factor: "Acute rest",
  mass_based_factor: "Mass-based",
} as const;
const CHARTS: [Schemas["LifeCycleFigure"], title: string, about: string][] = [
  ["concentration", "Mean concentration", "In the water above the limit"],
  ["volume", "Affected volume", "The water above the limit"],
  ["lower_limit", "The factor at other limits", "Hollow points are cut off by the run's end or edge"],
  ["paf", "Potentially affected fraction", "Log-logistic over species"],
];
const ON_FACTORS = /life-cycle|mass-based|mean NOEC|acute rest/;
const STATED = "stated slope";

export function LifeCycleView() {
  const { summary } = useFinished();
  const warnings = <RunWarnings warnings={summary.warnings.filter((each) => ON_FACTORS.test(each))} />;
  if (!summary.life_cycle_overall || Object.keys(summary.life_cycle).length === 0) {
    return (
      <>
        {warnings}
        <Paper withBorder>
          <Empty icon={IconRecycle} title="This run has no life-cycle factors">
            Ask for them under the well's settings, and run it again. They are for dissolved substances that have
            toxicity tests or a mean NOEC.
          </Empty>
        </Paper>
      </>
    );
  }
  return (
    <>
      <Factors overall={summary.life_cycle_overall} />
      {warnings}
      <Exposure overall={summary.life_cycle_overall} />
    </>
  );
}

type Props = { overall: Schemas["LifeCycleOverall"] };

function Factors({ overall }: Props) {
  const { id, summary } = useFinished();
  const [address, choose] = useAddress();
  const rows = Object.entries(summary.life_cycle);
  const perspectives = rows[0]![1].perspectives;
  const hasOwnSlope = overall.slope !== perspectives.hierarchist!.slope;
  const views = [...Object.keys(perspectives), ...(hasOwnSlope ? [STATED] : [])];
  const view = views.find((each) => each === address.get("perspective")) ?? (hasOwnSlope ? STATED : "hierarchist");
  const columns: Column<(typeof rows)[number]>[] = [
    { title: "Substance", cell: ([name]) => name },
    ...(Object.keys(FACTORS) as (keyof typeof FACTORS)[]).map((key) => ({
      title: FACTORS[key],
      cell: ([, each]: (typeof rows)[number]) => scientific((each.perspectives[view] ?? each)[key]),
      isNumber: true,
    })),
    { title: "Toxicity potential", cell: ([, each]) => optional(each.toxicity_potential), isNumber: true },
    { title: "Exposure", cell: ([, each]) => (each.is_complete ? "Whole" : "Cut off") },
  ];
  const actions = (
    <>
      <SegmentedControl
        aria-label="Perspective"
        data={views.map((value) => ({ value, label: sentence(value) }))}
        value={view}
        onChange={(perspective) => choose({ perspective })}
      />
      <Button
        component="a"
        href={`/api/v1/runs/${id}/exports/csv`}
        download
        variant="default"
        leftSection={<IconDownload size={14} />}
      >
        Factors for LCA tools (CSV)
      </Button>
    </>
  );
  return (
    <Panel title="Ecotoxicity factors" about="PAF km² yr for each kg" actions={actions}>
      <DataTable label="Life-cycle factors" rows={rows} columns={columns} />
      <Text c="dimmed" size="xs" mt="xs">
        PAF is the potentially affected fraction of species (Pettersen 2003). Water counts above{" "}
        {quantity(overall.lower_limit_ug_l, "µg/L")}, effects are chronic from{" "}
        {quantity(overall.chronic_from_days, "days")} into an exposure, and the slope is{" "}
        {number(perspectives[view]?.slope ?? overall.slope)}. The whole-period factor depends strongly on that limit,
        the cell size and the output interval; the mass-based factor on none of them. Toxicity potentials are in kg of{" "}
        {overall.reference_substance} for each kg.
      </Text>
    </Panel>
  );
}

function Exposure({ overall }: Props) {
  const { summary } = useFinished();
  const [address, choose] = useAddress();
  const names = Object.keys(summary.life_cycle);
  const name = names.find((each) => each === address.get("substance")) ?? names[0]!;
  const chosen = summary.life_cycle[name]!;
  const picker = names.length > 1 && (
    <NativeSelect
      aria-label="Substance"
      data={names}
      value={name}
      onChange={(event) => choose({ substance: event.target.value })}
    />
  );
  const facts = {
    Dissolved: mass(chosen.mass_kg),
    "Mean NOEC": quantity(chosen.mean_noec_mg_l, "mg/L"),
    "Above the limit for": duration(24 * chosen.exposure_days),
    "Affected volume over time": `${volume(chosen.volume_m3_years)}\u00a0yr`,
    "Highest PAF in a cell": quantity(100 * chosen.max_paf, "%"),
  };
  const mixture = `Highest in a cell: ${quantity(100 * overall.max_ms_paf, "%")}`;
  return (
    <>
      <Panel title={`Exposure to ${name}`} actions={picker}>
        <Facts facts={facts} />
      </Panel>
      <div className="columns">
        {CHARTS.map(([figure, title, about]) => (
          <Figure key={figure} substance={name} {...{ figure, title, about }} />
        ))}
      </div>
      <Figure figure="ms_paf" substance={names[0]!} title="All substances together (msPAF)" about={mixture} />
    </>
  );
}

type FigureProps = { figure: Schemas["LifeCycleFigure"]; substance: string; title: string; about: string };

function Figure({ figure, substance, ...words }: FigureProps) {
  return <Chart {...words} query={useQuery(lifeCycleQuery(useFinished().id, figure, substance))} height={260} />;
}
