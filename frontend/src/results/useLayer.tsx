import { SegmentedControl } from "@mantine/core";

import { useAddress } from "../address";
import type { Schemas } from "../api/client";
import { useFinished } from "./context";

type Layer = { name: Schemas["MapName"]; label: string; title: string; about: string };

/** A tab's map: the layer that the address names, and the control that chooses it. */
export function useLayer(layers: [Layer, ...Layer[]]) {
  const { id } = useFinished();
  const [address, choose] = useAddress();
  const { name, title, about } = layers.find((each) => each.name === address.get("layer")) ?? layers[0];
  const controls = (
    <SegmentedControl
      aria-label="Layer"
      fullWidth
      data={layers.map((layer) => ({ value: layer.name, label: layer.label }))}
      value={name}
      onChange={(layer) => choose({ layer })}
    />
  );
  return { id, name, title, about, controls, frameKey: "frame", height: 480 };
}
