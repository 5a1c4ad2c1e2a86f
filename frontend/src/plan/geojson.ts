/** Receptors from a GeoJSON file. It is read wholly or not at all. */

import { docAt, freeName, listAt, textAt, valueAt } from "../forms/paths";
import { inDegrees } from "./places";

const KINDS = ["Point", "MultiPoint", "Polygon", "MultiPolygon"];
const NAME_KEYS = ["name", "navn", "title", "label", "id"];

export function receptorsIn(content: ArrayBuffer, taken: string[]) {
  const root = parsed(decoded(new Uint8Array(content)));
  const system = textAt(root, ["crs", "properties", "name"]);
  if (system && !/CRS84|\b4326$/i.test(system)) {
    throw new Error(`Its coordinates are in ${system}. Export it again in WGS84 (EPSG:4326).`);
  }
  const features = textAt(root, ["type"]) === "FeatureCollection" ? listAt<unknown>(root, ["features"]) : [root];
  if (features.length === 0) throw new Error("It has no features.");
  const names = [...taken];
  return features.flatMap((feature, index) => {
    const geometry = valueAt(feature, ["geometry"]) ?? feature;
    const [kind, coordinates] = [textAt(geometry, ["type"]), listAt<unknown>(geometry, ["coordinates"])];
    const label = nameOf(feature);
    const which = `Feature ${index + 1}${label && ` (${label})`}`;
    if (!KINDS.includes(kind)) {
      const found = kind && kind !== "Feature" ? `a ${kind}` : "no shape";
      throw new Error(`${which} is ${found}. A receptor is a Point or a Polygon, or several of either.`);
    }
    const position = (point: unknown) => {
      const [longitude, latitude] = listAt<unknown>(point, []);
      if (
        typeof longitude !== "number" ||
        typeof latitude !== "number" ||
        Math.abs(longitude) > 360 ||
        Math.abs(latitude) > 90
      ) {
        throw new Error(`${which} is at ${JSON.stringify(point)}, which is not a longitude and a latitude in degrees.`);
      }
      return inDegrees([longitude, latitude]);
    };
    return (kind.startsWith("Multi") ? coordinates : [coordinates]).map((shape) => {
      names.push(freeName(label || "Receptor", names));
      // A hole counts as part of the area, which can only make its worst cell worse.
      const place = kind.endsWith("Point") ? position(shape) : { polygon: listAt<unknown>(shape, [0]).map(position) };
      return { name: names.at(-1)!, ...place };
    });
  });
}

function nameOf(feature: unknown): string {
  const properties = Object.entries(docAt(feature, ["properties"]));
  const values = NAME_KEYS.map((wanted) => properties.find(([key]) => key.toLowerCase() === wanted)?.[1]);
  const name = values.find((value) => (typeof value === "string" && value.trim()) || typeof value === "number");
  return `${(name as string | number | undefined) ?? ""}`.replace(/\s+/g, " ").trim();
}

/** GeoJSON is UTF-8, but Windows tools also write UTF-16. */
function decoded(bytes: Uint8Array): string {
  const encoding =
    bytes[0] === 0xff || bytes[1] === 0 ? "utf-16le" : bytes[0] === 0xfe || bytes[0] === 0 ? "utf-16be" : "utf-8";
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    throw new Error("It is not saved as UTF-8, so its names could be misread. Export it again as UTF-8.");
  }
}

function parsed(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    throw new Error(`It is not GeoJSON: ${(error as Error).message}`, { cause: error });
  }
}
