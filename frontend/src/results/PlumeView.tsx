import { Paper } from "@mantine/core";
import { IconRipple } from "@tabler/icons-react";
import { useQuery } from "@tanstack/react-query";

import { useAddress } from "../address";
import type { Schemas } from "../api/client";
import { plumeQuery } from "../api/results";
import { Chart } from "../charts/Chart";
import { type Column, DataTable } from "../components/DataTable";
import { Empty, Panel, TextButton } from "../components/layout";
import { number } from "../format";
import { useFinished } from "./context";

export function PlumeView() {
  const { id, summary } = useFinished();
  const [address, choose] = useAddress();
  const plumes = Object.keys(summary.near_field);
  const chosen = plumes.find((name) => name === address.get("discharge")) ?? plumes[0];
  const query = useQuery({ ...plumeQuery(id, chosen!), enabled: chosen !== undefined });
  if (chosen === undefined) {
    return (
      <Paper withBorder>
        <Empty icon={IconRipple} title="This run has no near field">
          It was switched off in the settings, so each outlet was a point source.
        </Empty>
      </Paper>
    );
  }
  const of = (name: string) => summary.near_field[name]!;
  const columns: Column<string>[] = [
    {
      title: "Discharge",
      cell: (name) => (
        <TextButton isChosen={name === chosen} onClick={() => choose({ discharge: name })}>
          {name}
        </TextButton>
      ),
    },
    { title: "Ends at depth (m)", cell: (name) => number(of(name).trap_depth_m), isNumber: true },
    { title: "Dilution", cell: (name) => number(of(name).dilution), isNumber: true },
    { title: "Radius (m)", cell: (name) => number(of(name).radius_m), isNumber: true },
    { title: "Ends", cell: (name) => ending(of(name)) },
  ];
  return (
    <div className="columns from-top">
      <Panel title="Near field" about="Means over each discharge">
        <DataTable label="Plumes" rows={plumes} columns={columns} />
      </Panel>
      <Chart title={`Plume of ${chosen}`} about="Seen from the side" query={query} height={440} />
    </div>
  );
}

function ending({ at_bed_percent: bed, at_surface_percent: surface }: Schemas["PlumeSummary"]): string {
  const shares = { "on the bed": bed, "at the surface": surface, "in the water": 100 - bed - surface };
  const happen = Object.entries(shares).filter(([, percent]) => percent >= 0.5);
  return happen.map(([where, percent]) => (happen.length > 1 ? `${Math.round(percent)} % ${where}` : where)).join(", ");
}
