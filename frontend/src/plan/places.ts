/** Where a plan's well and receptors are, for its maps. */

import type { FeatureCollection } from "geojson";

import type { LonLat } from "../address";
import { type Doc, listAt, numberAt, textAt } from "../forms/paths";
import type { Mark } from "../maps/marks";

const METRES_PER_DEGREE = 111_400;

export function placeOf(part: unknown): LonLat | undefined {
  const [longitude, latitude] = [numberAt(part, ["longitude"]), numberAt(part, ["latitude"])];
  if (longitude === undefined || latitude === undefined || Math.abs(latitude) > 90) return undefined;
  return [wrapped(longitude), latitude];
}

const wrapped = (longitude: number) => longitude - 360 * Math.round(longitude / 360);

/** To about a decimetre. */
export const inDegrees = ([longitude, latitude]: LonLat) => ({
  latitude: Number(latitude.toFixed(6)),
  longitude: Number(wrapped(longitude).toFixed(6)),
});

/** Near enough to draw. A run uses a proper projection. */
function moved([longitude, latitude]: LonLat, east_m: number, north_m: number): LonLat {
  const east = east_m / METRES_PER_DEGREE / Math.cos((latitude * Math.PI) / 180);
  return [longitude + east, Math.max(-90, Math.min(latitude + north_m / METRES_PER_DEGREE, 90))];
}

export const around = (place: LonLat, metres: number) => [
  ...moved(place, -metres, -metres),
  ...moved(place, metres, metres),
];

/** A point's place, or an area's corners. */
function cornersOf(receptor: Doc, well: LonLat): LonLat[] {
  return (receptor.polygon ? listAt(receptor, ["polygon"]) : [receptor]).flatMap((point) => {
    const [east_m, north_m] = [numberAt(point, ["east_m"]), numberAt(point, ["north_m"])];
    const place = east_m === undefined || north_m === undefined ? placeOf(point) : moved(well, east_m, north_m);
    return place ? [place] : [];
  });
}

/** An area is marked at its first corner. */
export const receptorMarks = (receptors: Doc[], well: LonLat): Mark[] =>
  receptors.flatMap((receptor) =>
    cornersOf(receptor, well)
      .slice(0, 1)
      .map((place) => ({ place, symbol: "receptor", name: textAt(receptor, ["name"]) || "Receptor" })),
  );

export const areaOutlines = (receptors: Doc[], well: LonLat): FeatureCollection => ({
  type: "FeatureCollection",
  features: receptors
    .map((receptor) => cornersOf(receptor, well))
    .filter((corners) => corners.length > 2)
    .map((corners) => ({
      type: "Feature",
      properties: { kind: "area" },
      geometry: { type: "Polygon", coordinates: [[...corners, corners[0]!]] },
    })),
});

/** From the well to the furthest of them, along either axis. */
export function reachOf(receptors: Doc[], well: LonLat): number {
  const narrowing = Math.cos((well[1] * Math.PI) / 180);
  const degrees = receptors
    .flatMap((each) => cornersOf(each, well))
    .flatMap((place) => [wrapped(place[0] - well[0]) * narrowing, place[1] - well[1]]);
  return METRES_PER_DEGREE * degrees.reduce((most, each) => Math.max(most, Math.abs(each)), 0);
}
