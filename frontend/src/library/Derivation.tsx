import { Fragment, type ReactNode } from "react";

import { Category, type CategoryName, Standing } from "../components/Category";
import { quantity, sentence } from "../format";

export type Derived = {
  standing: Record<string, string>;
  trace: Record<string, string[]>;
};

const VALUES: Record<string, [label: string, shown: (value: never) => ReactNode]> = {
  norwegian_category: ["Category", (category: CategoryName) => <Category category={category} />],
  pnec_water_mg_l: ["PNEC in water", (value: number) => quantity(value, "mg/L")],
  pnec_water_intermittent_mg_l: ["PNEC in water, intermittent release", (value: number) => quantity(value, "mg/L")],
  pnec_sediment_mg_kg: ["PNEC in sediment", (value: number) => quantity(value, "mg/kg")],
  mean_noec_mg_l: ["Mean NOEC, for life-cycle factors", (value: number) => quantity(value, "mg/L")],
  compartment: ["Goes to", sentence],
  decay_per_day: ["Decay", (value: number) => quantity(value, "per day")],
  substitution_warning: ["Substitution warning", (isWarned: boolean) => (isWarned ? "Yes" : "No")],
};

/** What follows from a chemical's data, each value with its standing and the steps that led to it. */
export function Derivation({ derived }: { derived: Derived }) {
  return (
    <dl className="derivation">
      {Object.entries(VALUES).map(([key, [label, shown]]) => {
        const [value, steps] = [(derived as Record<string, unknown>)[key], derived.trace[key]];
        return (
          steps && (
            <Fragment key={key}>
              <dt>
                <span>{label}</span>
                <b>{value == null ? "None" : shown(value as never)}</b>
                <Standing standing={derived.standing[key]} />
              </dt>
              <dd>{steps.join(" ")}</dd>
            </Fragment>
          )
        );
      })}
    </dl>
  );
}
