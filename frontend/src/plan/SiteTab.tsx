import { Stack, TextInput } from "@mantine/core";
import { useDebouncedValue } from "@mantine/hooks";
import { useState } from "react";

import type { LonLat } from "../address";
import { Folded, Panel } from "../components/layout";
import { useForm } from "../forms/context";
import { Field, Fields, PartFault } from "../forms/Field";
import { docAt, textAt } from "../forms/paths";
import { LazyMap } from "../maps/LazyMap";
import { wellMark } from "../maps/marks";
import { around, inDegrees, placeOf } from "./places";
import { PositionEntry } from "./PositionEntry";
import { Uploads } from "./Uploads";

const NORTH_SEA_TO_BARENTS = [-8, 54, 32, 73];
const VIEW_M = 350_000;

export function SiteTab() {
  const { doc, get, set, faultAt, hasFaultIn, isReadOnly } = useForm();
  const place = placeOf(doc.site);
  // The map follows a typed position, and keeps still for a clicked one.
  const [picked, setPicked] = useState<{ place: string; framed: LonLat | undefined }>();
  const isPicked = picked !== undefined && picked.place === String(place);
  const [framedText] = useDebouncedValue(JSON.stringify((isPicked ? picked.framed : place) ?? null), 500);
  const framed = (JSON.parse(framedText) as LonLat | null) ?? undefined;
  const pick = (clicked: LonLat) => {
    set(["site"], { ...docAt(doc, ["site"]), ...inDegrees(clicked) });
    setPicked({ place: String(placeOf(inDegrees(clicked))), framed });
  };
  const bathymetry = ["site", "bathymetry"];
  return (
    <div className="columns from-top">
      <Stack>
        <Panel title="Well">
          <Stack gap="sm">
            <Field model="Scenario" at={[]} name="name" />
            <div className="fields">
              <TextInput
                type="datetime-local"
                label="Start (UTC)"
                description="When the first section begins."
                required
                readOnly={isReadOnly}
                error={faultAt(["start"])}
                value={textAt(doc, ["start"]).slice(0, 16)}
                onChange={(event) => set(["start"], event.target.value ? `${event.target.value}:00Z` : undefined)}
              />
              <Field model="Site" at={["site"]} name="water_depth_m" />
            </div>
          </Stack>
        </Panel>
        <Panel title="Position">
          <PositionEntry key={picked?.place} />
          <PartFault at={["site"]} />
        </Panel>
        <Panel title="Natural seabed">
          <Stack gap="sm">
            <div className="fields">
              <Field model="Sediment" at={["site", "sediment"]} name="grain_size_mm" />
              <Field model="Site" at={["site"]} name="community" />
            </div>
            <Folded
              title="More about the seabed"
              open={hasFaultIn(["site", "sediment"], bathymetry) || Boolean(get(bathymetry))}
            >
              <Fields model="Sediment" at={["site", "sediment"]} except={["grain_size_mm"]} />
              <Uploads label="Bathymetry" at={bathymetry} kinds={["bathymetry", "ocean_model"]} isOptionalPart />
              {Boolean(get(bathymetry)) && <Fields model="Bathymetry" at={bathymetry} except={["upload"]} />}
            </Folded>
          </Stack>
        </Panel>
      </Stack>
      <Panel title="Map" about={!isReadOnly && "Click to place the well"}>
        <LazyMap
          label="Site map"
          height={520}
          bounds={framed ? around(framed, VIEW_M) : NORTH_SEA_TO_BARENTS}
          marks={place ? [wellMark(place)] : []}
          onPick={isReadOnly ? undefined : pick}
        />
      </Panel>
    </div>
  );
}
