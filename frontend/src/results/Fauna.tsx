import { Stack, Text } from "@mantine/core";
import { useQuery } from "@tanstack/react-query";

import { useAddress } from "../address";
import { faunaQuery } from "../api/results";
import { Chart } from "../charts/Chart";
import { type Column, DataTable } from "../components/DataTable";
import { Panel, TextButton } from "../components/layout";
import { number } from "../format";
import { useFinished } from "./context";

/** The benthic community at the receptors. The chart begins with the one that is hit hardest. */
export function Fauna() {
  const { id, summary } = useFinished();
  const [address, choose] = useAddress();
  const rows = Object.entries(summary.receptors)
    .flatMap(([name, { fauna }]) => (fauna ? [{ ...fauna, name }] : []))
    .sort((a, b) => a.lowest_late_percent - b.lowest_late_percent);
  const shown = rows.find(({ name }) => name === address.get("fauna")) ?? rows[0];
  const query = useQuery({ ...faunaQuery(id, shown?.name ?? ""), enabled: shown !== undefined });
  if (!shown) return null;
  const columns: Column<typeof shown>[] = [
    {
      title: "Receptor",
      cell: ({ name }) => (
        <TextButton isChosen={name === shown.name} onClick={() => choose({ fauna: name })}>
          {name}
        </TextButton>
      ),
    },
    { title: "Fewest (%)", cell: ({ lowest_late_percent }) => number(lowest_late_percent), isNumber: true },
    {
      title: "Recovery (days)",
      cell: ({ recovery_days }) => (recovery_days === null ? "Not within the run" : number(recovery_days)),
      isNumber: true,
    },
  ];
  return (
    <div className="columns one-two">
      <Panel title="Late macrofauna" about={`Of the ${shown.community} community`}>
        <Stack mah={260}>
          <DataTable label="Late macrofauna" rows={rows} columns={columns} />
        </Stack>
        <Text c="dimmed" size="xs" mt="xs">
          Recovery counts from the last discharge of solids until they are back at 90&nbsp;% of an undisturbed bed's.
          Like the risk, they follow the receptor's whole cell. The model's curves are provisional. It does not enter
          the EIF, and is no model of corals or sponges.
        </Text>
      </Panel>
      <Chart title="Benthic community" about={shown.name} query={query} height={320} />
    </div>
  );
}
