import { Text } from "@mantine/core";
import { useMutation } from "@tanstack/react-query";
import { useState } from "react";

import type { LonLat } from "../address";
import { FilePicker } from "../components/FilePicker";
import { Panel } from "../components/layout";
import { Failure } from "../components/Loaded";
import { columnFor } from "../forms/columns";
import { useForm } from "../forms/context";
import { Grid } from "../forms/Grid";
import { type Doc, freeName, listAt, textAt, withValue } from "../forms/paths";
import { LazyMap } from "../maps/LazyMap";
import { wellMark } from "../maps/marks";
import { receptorsIn } from "./geojson";
import { areaOutlines, around, inDegrees, placeOf, reachOf, receptorMarks } from "./places";
import { ThicknessClasses } from "./ThicknessClasses";

const LEAST_VIEW_M = 600;
const namesOf = (rows: Doc[]) => rows.map((row) => textAt(row, ["name"]));

export function ReceptorsTab() {
  const { doc, change, models, isReadOnly } = useForm();
  const rows = listAt(doc, ["receptors"]);
  const well = placeOf(doc.site);
  const viewOf = (receptors: Doc[]) => Math.max(LEAST_VIEW_M, well ? 1.2 * reachOf(receptors, well) : 0);
  // The map keeps still while receptors are placed on it.
  const [view_m, setView_m] = useState(() => viewOf(rows));
  const add = (added: Doc[]) =>
    change((now) => withValue(now, ["receptors"], [...listAt(now, ["receptors"]), ...added]));
  const pick = (place: LonLat) => add([{ name: freeName("Receptor", namesOf(rows)), ...inDegrees(place) }]);
  const read = useMutation({
    mutationFn: async (file: File) => receptorsIn(await file.arrayBuffer(), namesOf(rows)),
    onSuccess: (added) => {
      add(added);
      setView_m(viewOf([...rows, ...added]));
    },
  });
  const columns = models
    .simpleKeys("Receptor")
    .map((key) => ({ ...columnFor(models, "Receptor", key), width: key === "name" ? 150 : 96, digits: 9 }));
  return (
    <div className="columns two-one from-top">
      <Panel title="Receptors" about="By distance from the well, or by WGS84 degrees">
        {rows.length === 0 && (
          <Text c="dimmed" size="sm">
            None yet. A receptor is a place, such as a coral reef or a survey station, whose seabed is reported on.
          </Text>
        )}
        <Grid
          label="Receptors"
          noun="receptor"
          at={["receptors"]}
          columns={columns}
          newRow={(all) => ({ name: freeName("Receptor", namesOf(all)) })}
          actions={<FilePicker label="Add from GeoJSON" accept=".geojson,.json" onFile={read.mutate} />}
        />
        <Failure title={`${read.variables?.name} was not read`} error={read.error} mt="xs" />
        {rows.some((row) => row.polygon) && (
          <Text c="dimmed" size="xs" mt="xs">
            Areas, which have no single position: {namesOf(rows.filter((row) => row.polygon)).join(", ")}
          </Text>
        )}
        <ThicknessClasses />
      </Panel>
      <Panel title="Around the well" about={!isReadOnly && "Click to add a receptor"}>
        {well ? (
          <LazyMap
            label="Receptors' map"
            height={460}
            bounds={around(well, view_m)}
            marks={[wellMark(well), ...receptorMarks(rows, well)]}
            shapes={areaOutlines(rows, well)}
            onPick={isReadOnly ? undefined : pick}
          />
        ) : (
          <Text c="dimmed">Give the well's position under Site first.</Text>
        )}
      </Panel>
    </div>
  );
}
