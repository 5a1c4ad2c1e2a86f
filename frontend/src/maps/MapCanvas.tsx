/** The only module that loads MapLibre. */

import "maplibre-gl/dist/maplibre-gl.css";

import { useQuery } from "@tanstack/react-query";
import type { FeatureCollection } from "geojson";
import {
  type GeoJSONSource,
  Map as MapLibre,
  Marker,
  NavigationControl,
  ScaleControl,
  setWorkerUrl,
} from "maplibre-gl";
import workerUrl from "maplibre-gl/dist/maplibre-gl-worker.mjs?worker&url";
import { type ReactNode, type Ref, useEffect, useEffectEvent, useImperativeHandle, useRef, useState } from "react";

import type { LonLat } from "../address";
import { useTiles } from "../api/settings";
import { Failure } from "../components/Loaded";
import { coastQuery, hasCoastIn, MERCATOR_LIMIT_DEG } from "./coast";
import type { Mark } from "./marks";
import { type Key, saveMapPicture } from "./picture";
import { mapStyle, NOTHING } from "./style";

setWorkerUrl(workerUrl);

const FINE_COAST_FROM_ZOOM = 6;

export type MapHandle = { savePicture: (title: string, key: Key) => void };
export type MapProps = {
  label: string;
  height: number;
  /** West, south, east, north. The map is framed anew when they change. */
  bounds: number[];
  marks: Mark[];
  shapes?: FeatureCollection;
  line?: LonLat[];
  /** A click, or Enter on the cross that the arrow keys move. */
  onPick?: (place: LonLat) => void;
  /** The place under the pointer or that cross. */
  onPoint?: (place: LonLat | undefined) => void;
  children?: ReactNode;
  ref?: Ref<MapHandle>;
};

export default function MapCanvas(props: MapProps) {
  const tiles = useTiles();
  const refusal = (message: string) => <Failure title="The map cannot be drawn" error={{ message }} />;
  if (!hasWebGl()) return refusal("This browser has WebGL 2 switched off, or lacks it.");
  if (Math.min(Math.abs(props.bounds[1]!), Math.abs(props.bounds[3]!)) > MERCATOR_LIMIT_DEG) {
    return refusal(`Maps reach only to ${MERCATOR_LIMIT_DEG}° north and south.`);
  }
  return <Canvas key={tiles?.url} {...props} tiles={tiles} />;
}

let isWebGlThere: boolean | undefined;
const hasWebGl = () => (isWebGlThere ??= document.createElement("canvas").getContext("webgl2") !== null);

function Canvas({ ref, tiles, ...props }: MapProps & { tiles: ReturnType<typeof useTiles> }) {
  const holder = useRef<HTMLDivElement>(null);
  const [map, setMap] = useState<MapLibre>();
  const pick = useEffectEvent((place: LonLat) => props.onPick?.(place));
  const point = useEffectEvent((place?: LonLat) => props.onPoint?.(place));
  const create = useEffectEvent(() => createMap(holder.current!, props, tiles?.url));
  useEffect(() => {
    const created = create();
    const canvas = created.getCanvas();
    const pointAtCross = () => canvas.matches(":focus-visible") && point(created.getCenter().toArray());
    created.once("style.load", () => setMap(created));
    created.on("click", ({ lngLat }) => pick(lngLat.toArray()));
    created.on("mousemove", ({ lngLat }) => point(lngLat.toArray()));
    created.on("mouseout", () => point());
    created.on("moveend", pointAtCross);
    canvas.addEventListener("focus", pointAtCross);
    canvas.addEventListener("blur", () => point());
    canvas.addEventListener("keydown", (event) => {
      if (event.key === "Enter") pick(created.getCenter().toArray());
    });
    return () => {
      setMap(undefined);
      created.remove();
    };
  }, []);

  // As text, so that equal values in new arrays change nothing.
  const [bounds, marks, line] = [props.bounds, props.marks, props.line ?? []].map((each) => JSON.stringify(each));
  useEffect(() => void map?.fitBounds(framed(JSON.parse(bounds!) as number[]), FIT), [map, bounds]);
  useEffect(() => {
    if (!map) return;
    const markers = (JSON.parse(marks!) as Mark[]).map((mark) => marker(mark).addTo(map));
    const tidy = () => hideCoveredLabels(markers);
    tidy();
    map.on("moveend", tidy);
    return () => {
      map.off("moveend", tidy);
      markers.forEach((each) => each.remove());
    };
  }, [map, marks]);
  useEffect(() => {
    const coordinates = JSON.parse(line!) as LonLat[];
    void source(map, "drawn")?.setData(coordinates.length > 1 ? { type: "LineString", coordinates } : NOTHING);
  }, [map, line]);
  useEffect(() => void source(map, "shapes")?.setData(props.shapes ?? NOTHING), [map, props.shapes]);
  useCoast(map);
  useImperativeHandle(ref, () => ({
    savePicture: (title, key) => map && saveMapPicture(map, props.marks, title, key),
  }));

  return (
    <div className="map" style={{ height: props.height }} data-picks={props.onPick && true}>
      <div ref={holder} />
      <div className="map-cross" />
      {tiles?.attribution && <div className="map-note credit">{tiles.attribution}</div>}
      {props.children}
    </div>
  );
}

/** Far out at sea no coast is drawn, and the fine one is fetched only when the view comes near land. */
function useCoast(map: MapLibre | undefined) {
  const coarse = useQuery(coastQuery("coarse")).data;
  const [wanted, setWanted] = useState<"coarse" | "fine">();
  const fine = useQuery({ ...coastQuery("fine"), enabled: wanted === "fine" }).data;
  useEffect(() => {
    if (!map || !coarse || wanted === "fine") return;
    const look = () => {
      const view = map.getBounds().toArray().flat();
      const around = view.map((degrees, index) => degrees + (index < 2 ? -0.5 : 0.5));
      if (map.getZoom() < FINE_COAST_FROM_ZOOM) setWanted("coarse");
      else if (hasCoastIn(coarse, around)) setWanted("fine");
    };
    look();
    map.on("moveend", look);
    return () => void map.off("moveend", look);
  }, [map, coarse, wanted]);
  const coast = wanted && (fine ?? coarse);
  useEffect(() => void (coast && source(map, "land")?.setData(coast)), [map, coast]);
}

const FIT = { padding: 36, animate: false };
const source = (map: MapLibre | undefined, id: string) => map?.getSource<GeoJSONSource>(id);
const framed = (bounds: number[]) =>
  bounds.map((degrees, index) =>
    index % 2 ? Math.max(-MERCATOR_LIMIT_DEG, Math.min(degrees, MERCATOR_LIMIT_DEG)) : degrees,
  ) as [number, number, number, number];

function createMap(container: HTMLElement, { bounds, label }: MapProps, tiles: string | undefined): MapLibre {
  const map = new MapLibre({
    container,
    style: mapStyle(tiles),
    bounds: framed(bounds),
    fitBoundsOptions: FIT,
    attributionControl: false,
    locale: { "Map.Title": `${label}. Arrow keys move it, plus and minus zoom, and Enter picks the middle` },
    // The wheel scrolls the page, and north stays up.
    cooperativeGestures: true,
    dragRotate: false,
    doubleClickZoom: false,
    maxPitch: 0,
    fadeDuration: 0,
  });
  map.touchZoomRotate.disableRotation();
  map.keyboard.disableRotation();
  map.addControl(new NavigationControl({ showCompass: false }));
  map.addControl(new ScaleControl({ maxWidth: 120 }));
  return map;
}

function marker({ place, symbol, name }: Mark): Marker {
  const element = document.createElement("div");
  element.className = `map-symbol ${symbol}`;
  element.role = "img";
  element.ariaLabel = name;
  if (symbol !== "well") element.appendChild(document.createElement("span")).textContent = name;
  return new Marker({ element }).setLngLat(place);
}

/** Of labels that would overlap, the first stays. The others come back as the user zooms in. */
function hideCoveredLabels(markers: Marker[]) {
  const labels = markers.flatMap((each) => each.getElement().querySelector("span") ?? []);
  const boxes = labels.map((label) => label.getBoundingClientRect());
  const shown: DOMRect[] = [];
  for (const [index, box] of boxes.entries()) {
    const isCovered = shown.some(
      (other) => box.left < other.right && other.left < box.right && box.top < other.bottom && other.top < box.bottom,
    );
    labels[index]!.style.visibility = isCovered ? "hidden" : "";
    if (!isCovered) shown.push(box);
  }
}
