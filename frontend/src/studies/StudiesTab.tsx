import { Alert, Button, Stack, Text, TextInput } from "@mantine/core";
import { useMutation, useQuery } from "@tanstack/react-query";
import { useNavigate, useParams } from "react-router";

import { api, dataOf, refresh, type Schemas } from "../api/client";
import { useSession } from "../api/session";
import { comparisonAddress, startRun } from "../api/studies";
import { wellQuery } from "../api/wells";
import { ActionForm } from "../components/ActionForm";
import { type Column, DataTable } from "../components/DataTable";
import { Panel, TextLink } from "../components/layout";
import { Failure, Loaded } from "../components/Loaded";
import { optional } from "../format";
import { useForm } from "../forms/context";
import { currentResult, useComparing } from "./useComparing";
import { UsualAlternatives } from "./UsualAlternatives";

type Well = Schemas["WellBrief"];

export function StudiesTab() {
  const { canPlan } = useSession();
  const { doc } = useForm();
  return (
    <Loaded query={useQuery({ ...wellQuery(useParams().id!), refetchOnMount: "always" })}>
      {(well) => (
        <>
          {JSON.stringify(doc) !== JSON.stringify(well.scenario) && (
            <Alert color="yellow" py="xs">
              Studies start from the well as it was saved. Save it first to include your changes.
            </Alert>
          )}
          {canPlan && (
            <div className="columns from-top">
              <Stack>
                <Starters well={well} />
              </Stack>
              <Panel title="Try an alternative" about="It is saved, run and compared with this well">
                <UsualAlternatives well={well} />
              </Panel>
            </div>
          )}
          <Alternatives well={well} />
        </>
      )}
    </Loaded>
  );
}

function Starters({ well }: { well: Well }) {
  const navigate = useNavigate();
  const start = async (more: Schemas["NewRun"]) => {
    const run = await startRun({ scenario_id: well.id, ...more });
    await navigate(`/runs/${run.id}`);
    await refresh("runs", "wells");
  };
  return (
    <>
      <Panel title="Seasons" about="The same well from many start times">
        <ActionForm
          verb="Run an ensemble"
          failure="The ensemble was not started"
          names={["starts"]}
          send={({ starts }) => start({ kind: "ensemble", starts: Number(starts) })}
        >
          {(input) => (
            <TextInput
              {...input("starts")}
              label="Start times"
              description="They are spread over the record of currents, or over one tide. Each takes as long as a run."
              type="number"
              defaultValue={12}
              required
            />
          )}
        </ActionForm>
      </Panel>
      <Panel title="What matters most">
        <ActionForm
          verb="Rank them"
          failure="The study was not started"
          names={[]}
          send={() => start({ kind: "sensitivity" })}
        >
          {() => (
            <Text size="sm">
              Removes and halves each substance and each section, and takes each main PNEC at a third and at three times
              its value. It takes about as long as two runs for each section.
            </Text>
          )}
        </ActionForm>
      </Panel>
    </>
  );
}

function Alternatives({ well }: { well: Well }) {
  const { canPlan } = useSession();
  const id = well.alternative_of ?? well.id;
  const compare = useMutation({ mutationFn: useComparing(well) });
  const query = useQuery({
    queryKey: ["wells", id, "alternatives"],
    queryFn: () =>
      dataOf(api.GET("/api/v1/wells/{id}/alternatives", { params: { path: { id }, query: { limit: 200 } } })),
  });
  const eif = (each: Well, key: "water_max_eif" | "sediment_max_eif") => optional(currentResult(each)?.[key]);
  const columns: Column<Well>[] = [
    { title: "Alternative", cell: (each) => <TextLink to={`/wells/${each.id}`}>{each.name}</TextLink> },
    { title: "Water EIF", cell: (each) => eif(each, "water_max_eif"), isNumber: true },
    { title: "Seabed EIF", cell: (each) => eif(each, "sediment_max_eif"), isNumber: true },
    {
      title: "Actions",
      isActions: true,
      cell: (each) => {
        const [ours, theirs] = [currentResult(well), currentResult(each)];
        if (each.id === well.id) return null;
        if (!canPlan)
          return (
            ours && theirs && <TextLink to={comparisonAddress([ours.id, theirs.id])}>Compare with this well</TextLink>
          );
        return (
          <Button size="compact-sm" variant="default" disabled={compare.isPending} onClick={() => compare.mutate(each)}>
            Compare with this well
          </Button>
        );
      },
    },
  ];
  const links = (
    <>
      {well.alternative_of && <TextLink to={`/wells/${id}/studies`}>The original well</TextLink>}
      <TextLink to="/compare">Compare any runs</TextLink>
    </>
  );
  return (
    <Panel title="Alternatives" about="Each can be edited and run like a well" actions={links}>
      <Failure title="They could not be compared" error={compare.error} />
      <Loaded query={query}>
        {({ items }) => <DataTable label="alternatives" rows={items} columns={columns} empty="None yet." />}
      </Loaded>
    </Panel>
  );
}
