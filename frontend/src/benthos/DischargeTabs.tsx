import { Stack } from "@mantine/core";

import { Folded, Panel } from "../components/layout";
import { useForm } from "../forms/context";
import { Fields } from "../forms/Field";
import { NumberList, OptionalPart, Rows } from "./parts";

const MAIN_OF_MUD = ["oil_g_kg", "volume_bbl", "rate_bbl_h", "density_lb_gal", "barium_mg_l", "chromium_mg_l"];

export function PlotsTab() {
  return (
    <div className="columns from-top">
      <Stack>
        <Panel title="Run">
          <Stack gap="sm">
            <Fields model="Transect" at={[]} only={["name", "years", "seeds", "seed"]} />
            <NumberList model="Transect" at={[]} name="plots_m" />
          </Stack>
        </Panel>
        <Panel title="Drilling">
          <Fields model="Drilling" at={["drilling"]} />
        </Panel>
      </Stack>
      <Panel title="Sea">
        <Stack gap="sm">
          <Fields model="TransectSea" at={["sea"]} />
          <OptionalPart model="Ice" at={["sea", "ice"]} label="There is ice for part of the year" />
        </Stack>
      </Panel>
    </div>
  );
}

export function DischargeTab() {
  const { models, hasFaultIn } = useForm();
  const rest = models.simpleKeys("BulkMud").filter((key) => !MAIN_OF_MUD.includes(key));
  return (
    <div className="columns from-top">
      <Panel title="Bulk mud" about="Discharged in batches, and carried downstream">
        <Stack gap="sm">
          <Fields model="BulkMud" at={["mud"]} only={MAIN_OF_MUD} />
          <Rows model="MudClass" at={["mud", "sizes"]} label="Sizes of the mud" noun="size" />
          <Folded title="More about the mud" open={hasFaultIn(...rest.map((key) => ["mud", key]))}>
            <Fields model="BulkMud" at={["mud"]} only={rest} />
          </Folded>
          <Folded title="How its plume spreads" open={hasFaultIn(["plume"])}>
            <Fields model="MudPlume" at={["plume"]} />
            <OptionalPart
              model="Dispersion"
              at={["plume", "dispersion"]}
              label="I have a regression for the surface plume's solids"
            />
          </Folded>
        </Stack>
      </Panel>
      <Panel title="Cuttings" about="They land in circles around the pipe">
        <Stack gap="sm">
          <Fields model="Cuttings" at={["cuttings"]} />
          <Rows model="GrainClass" at={["cuttings", "sizes"]} label="Sizes of the cuttings" noun="size" />
        </Stack>
      </Panel>
    </div>
  );
}
