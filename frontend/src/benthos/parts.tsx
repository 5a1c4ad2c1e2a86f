/** Controls that the benthic model's tabs share. */

import { Checkbox, TextInput } from "@mantine/core";
import { useState } from "react";

import { columnFor } from "../forms/columns";
import { useForm } from "../forms/context";
import { Fields } from "../forms/Field";
import { Grid } from "../forms/Grid";
import { readNumber, unreadText } from "../forms/numbers";
import { isWithin, listAt, type Path, pathText } from "../forms/paths";
import { withUnit } from "../forms/schema";

type Part = { model: string; at: Path };

/** A key that holds a list of numbers, on one line. */
export function NumberList({ model, at, name }: Part & { name: string }) {
  const form = useForm();
  const [typed, setTyped] = useState<string>();
  const [spec, path] = [form.models.spec(model, name), [...at, name]];
  const stated = listAt<unknown>(form.doc, path).map((each) => unreadText(each) ?? String(each));
  const fault = form.faults.find((each) => isWithin(each.path, pathText(path)));
  const set = (text: string) => {
    const values = text.split(/[;\s]+/).filter(Boolean);
    setTyped(text);
    form.set(path, values.length ? values.map((each) => readNumber(each)) : undefined);
  };
  return (
    <TextInput
      label={withUnit(spec)}
      description={`${spec.help} Part them by semicolons.`}
      value={typed ?? stated.join("; ")}
      error={fault && form.inWords(fault.message)}
      readOnly={form.isReadOnly}
      onChange={(event) => set(event.target.value)}
      onBlur={() => setTyped(undefined)}
    />
  );
}

/** A list of models, with a column for each of their keys. */
export function Rows({ model, at, label, noun }: Part & { label: string; noun: string }) {
  const { models } = useForm();
  const columns = models.simpleKeys(model).map((key) => columnFor(models, model, key));
  return (
    <div>
      <Grid label={label} noun={noun} at={at} columns={columns} newRow={() => ({})} />
    </div>
  );
}

export function OptionalPart({ model, at, label }: Part & { label: string }) {
  const { get, set, isReadOnly } = useForm();
  const isOn = get(at) !== undefined;
  return (
    <>
      <Checkbox label={label} checked={isOn} disabled={isReadOnly} onChange={() => set(at, isOn ? null : {})} />
      {isOn && <Fields model={model} at={at} />}
    </>
  );
}
