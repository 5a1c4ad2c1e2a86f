import { Text } from "@mantine/core";
import { useQuery } from "@tanstack/react-query";

import { figureQuery } from "../api/results";
import { Chart } from "../charts/Chart";
import { Panel } from "../components/layout";
import { useFinished } from "./context";
import { SeabedHeadline, WaterHeadline } from "./Headlines";
import { ResultMap } from "./ResultMap";
import { RunWarnings } from "./RunWarnings";

const COMPARTMENTS = [
  { key: "water", title: "Water", mapped: "Highest at any depth" },
  { key: "sediment", title: "Seabed", mapped: "All stressors together" },
] as const;

type Compartment = (typeof COMPARTMENTS)[number];

export function Overview() {
  const { id, summary } = useFinished();
  return (
    <>
      <div className="columns">
        <WaterHeadline />
        <SeabedHeadline />
      </div>
      <RunWarnings warnings={summary.warnings} />
      <div className="columns">
        {COMPARTMENTS.map(({ key, title, mapped }) => (
          <ResultMap
            key={key}
            id={id}
            name={`${key}_risk`}
            title={`${title} risk map`}
            about={mapped}
            frameKey={`${key}_frame`}
            height={340}
          />
        ))}
        {COMPARTMENTS.map((compartment) => (
          <Series key={compartment.key} compartment={compartment} />
        ))}
        {COMPARTMENTS.map((compartment) => (
          <Causes key={compartment.key} compartment={compartment} />
        ))}
      </div>
    </>
  );
}

function Series({ compartment: { key, title } }: { compartment: Compartment }) {
  const query = useQuery(figureQuery(useFinished().id, `${key}_eif`));
  return <Chart title={`${title} EIF over time`} about="By stressor" query={query} height={260} />;
}

function Causes({ compartment: { key, title } }: { compartment: Compartment }) {
  const { id, summary } = useFinished();
  const query = useQuery(figureQuery(id, `${key}_contributions`));
  const heading = { title: `${title} risk by cause`, about: "When the EIF is highest" };
  if (summary[key].max_eif > 0) return <Chart {...heading} query={query} height={210} />;
  return (
    <Panel {...heading}>
      <Text c="dimmed">The EIF is 0, so nothing contributes to it.</Text>
    </Panel>
  );
}
