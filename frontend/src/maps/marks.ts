import type { LonLat } from "../address";
import type { Schemas } from "../api/client";

export type Mark = { place: LonLat; symbol: "well" | "receptor" | "end"; name: string };

export const lonLat = ({ longitude, latitude }: { longitude: number; latitude: number }): LonLat => [
  longitude,
  latitude,
];

export const wellMark = (place: LonLat): Mark => ({ place, symbol: "well", name: "Well" });

/** The places that the server gives with a result's map. */
export const marksOf = ({ well, receptors }: Pick<Schemas["MapIndex"], "well" | "receptors">): Mark[] => [
  wellMark(lonLat(well)),
  ...receptors.map((each): Mark => ({ place: lonLat(each), symbol: "receptor", name: each.name })),
];
