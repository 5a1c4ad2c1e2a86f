/** An ensemble, a sensitivity, a comparison or a benthic transect, as the server lays it out. */

import { ColorSwatch, Group, NativeSelect, Stack, Text } from "@mantine/core";
import { useQuery } from "@tanstack/react-query";
import type { FeatureCollection } from "geojson";
import { useSearchParams } from "react-router";

import type { Schemas } from "../api/client";
import { studyMapQuery, studyQuery, type Subject } from "../api/studies";
import { Chart } from "../charts/Chart";
import { type Column, DataTable } from "../components/DataTable";
import { Panel } from "../components/layout";
import { Loaded, Warnings } from "../components/Loaded";
import { exact, optional } from "../format";
import { LazyMap } from "../maps/LazyMap";
import type { Mark } from "../maps/MapCanvas";
import { lonLat } from "../results/ResultMap";

const MAP_HEIGHT = 460;

export function StudyView(subject: Subject) {
  return (
    <Loaded query={useQuery(studyQuery(subject))} height={400}>
      {(view) => (
        <>
          {view.lead.map((listing) => (
            <Listing key={listing.title} {...listing} />
          ))}
          {view.sentences.map((sentence) => (
            <Text key={sentence}>{sentence}</Text>
          ))}
          <Warnings title="Read these with the results" warnings={view.warnings} />
          <div className="columns">
            {view.figures.map(({ title }, index) => (
              <Figure key={title} subject={subject} title={title} index={index} />
            ))}
          </div>
          {Object.keys(view.maps).length > 0 && <Maps subject={subject} titles={view.maps} />}
          {view.tables.map((listing) => (
            <Listing key={listing.title} {...listing} />
          ))}
        </>
      )}
    </Loaded>
  );
}

function Listing({ title, headings, rows, digits = 3 }: Schemas["Listing"]) {
  // Inputs come with more digits than results, and are not rounded.
  const shown = (value: number | null | undefined) => (digits > 4 && value != null ? exact(value) : optional(value));
  const columns = headings.map((heading, index): Column<(typeof rows)[number]> => ({
    title: heading,
    isNumber: rows.some((row) => typeof row[index] === "number"),
    cell: ({ [index]: value }) => (typeof value === "string" ? value : shown(value)),
  }));
  return (
    <Panel title={title}>
      <DataTable label={title} rows={rows} columns={columns} />
    </Panel>
  );
}

function Figure({ subject, title, index }: { subject: Subject; title: string; index: number }) {
  const query = useQuery({ ...studyQuery(subject), select: (view) => view.figures[index]!.figure });
  return <Chart title={title} query={query} height={280} />;
}

function Maps({ subject, titles }: { subject: Subject; titles: Record<string, string> }) {
  const [address, setAddress] = useSearchParams();
  const names = Object.keys(titles);
  const name = names.find((each) => each === address.get("map")) ?? names[0]!;
  const choose = (chosen: string) => {
    address.set("map", chosen);
    setAddress(address, { replace: true, preventScrollReset: true });
  };
  const query = useQuery(studyMapQuery(subject, name));
  const data = names.map((value) => ({ value, label: titles[value]! }));
  const choice = (
    <NativeSelect aria-label="Map" data={data} value={name} onChange={(event) => choose(event.target.value)} />
  );
  return (
    <Panel title={subject.others.length ? "Difference map" : "Probability map"} actions={choice}>
      <Loaded query={query} height={MAP_HEIGHT}>
        {({ bounds, well, receptors, bands, unit, ...map }) => {
          const shapes = map.shapes as unknown as FeatureCollection;
          const marks: Mark[] = [
            { place: lonLat(well), symbol: "well", name: "Well" },
            ...receptors.map((each): Mark => ({
              place: lonLat(each),
              symbol: "receptor",
              name: each.name,
              isLabelled: true,
            })),
          ];
          return (
            <Stack gap="xs" aria-busy={query.isPlaceholderData} opacity={query.isPlaceholderData ? 0.4 : 1}>
              <LazyMap label={titles[name]!} height={MAP_HEIGHT} bounds={bounds} marks={marks} shapes={shapes}>
                {shapes.features.length === 0 && <div className="map-note">No cell reaches the lowest class.</div>}
              </LazyMap>
              <Group gap="4px 12px" fz="xs" role="group" aria-label="Legend">
                <b>{`${titles[name]} (${unit})`}</b>
                {bands.map(({ label, colour }) => (
                  <Group key={label} gap={4}>
                    <ColorSwatch color={colour} size={12} radius={2} withShadow={false} />
                    {label}
                  </Group>
                ))}
              </Group>
            </Stack>
          );
        }}
      </Loaded>
    </Panel>
  );
}
