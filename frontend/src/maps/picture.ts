/** A map as a picture that stands alone, with its marks, scale and legend. */

import type { Map as MapLibre } from "maplibre-gl";

import { savePicture, titledCanvas } from "../download";
import type { Mark } from "./marks";

export type Key = { title: string; bands: { label: string; colour: string }[] };

const INK = "#1b2a36";

export function saveMapPicture(map: MapLibre, marks: Mark[], title: string, key: Key) {
  const { clientWidth: width, clientHeight: height } = map.getContainer();
  const pen = titledCanvas(title, width, height + 30);
  // The canvas can be read only straight after it is drawn.
  map.redraw();
  pen.drawImage(map.getCanvas(), 0, 0, width, height);
  pen.font = "11px sans-serif";
  for (const { place, symbol, name } of marks) {
    const { x, y } = map.project(place);
    if (y < 0 || y > height) continue;
    pen.fillStyle = symbol === "receptor" ? "#0b7a62" : "white";
    pen.beginPath();
    pen.arc(x, y, 4, 0, 2 * Math.PI);
    pen.fill();
    pen.stroke();
    pen.fillStyle = INK;
    pen.fillText(name, x + 8, y + 4);
  }

  const scale = map.getContainer().querySelector<HTMLElement>(".maplibregl-ctrl-scale")!;
  pen.fillRect(12, height - 14, scale.offsetWidth, 2);
  pen.fillText(scale.innerText, 12, height - 19);

  let x = 8;
  const write = (text: string) => {
    pen.fillStyle = INK;
    pen.fillText(text, x, height + 19);
    x += pen.measureText(text).width + 10;
  };
  write(key.title);
  for (const { label, colour } of key.bands) {
    pen.fillStyle = colour;
    pen.fillRect(x, height + 9, 12, 12);
    x += 15;
    write(label);
  }
  write("— 5 % risk");
  savePicture(`${title}.png`, pen.canvas);
}
