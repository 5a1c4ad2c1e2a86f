import type { ReactNode } from "react";

import { choicesOf } from "./Field";
import { type Doc, type Path, valueAt, withValue } from "./paths";
import type { Models } from "./schema";

export type GridColumn = {
  label: string;
  unit?: string;
  help?: string;
  /** Under the label. */
  note?: ReactNode;
  kind: "text" | "number" | "choice" | "flag";
  choices?: { value: string; label: string }[];
  placeholder?: string;
  width?: number;
  /** Significant digits shown while the cell is not being edited. */
  digits?: number;
  /** Where in a row the value is stated, which is where its faults are. */
  path: (row: Doc) => Path;
  read: (row: Doc, index: number) => unknown;
  write: (row: Doc, value: unknown, index: number) => Doc;
  /** The value follows from others, and is only shown. */
  isDerived?: (row: Doc) => boolean;
  total?: string;
};

/** A column for a key of a model. `at` leads from the row to that model. */
export function columnFor(models: Models, model: string, name: string, at: Path = []): GridColumn {
  const spec = models.spec(model, name);
  const path = [...at, name];
  return {
    label: spec.label,
    unit: spec.unit,
    help: [spec.help, spec.range].join(" ").trim(),
    kind: spec.choices ? "choice" : spec.type === "string" ? "text" : "number",
    choices: spec.choices && choicesOf(spec),
    placeholder: typeof spec.default === "number" ? `${spec.default}` : undefined,
    path: () => path,
    read: (row) => valueAt(row, path) ?? (spec.choices && spec.default),
    write: (row, value) => withValue(row, path, value),
  };
}
