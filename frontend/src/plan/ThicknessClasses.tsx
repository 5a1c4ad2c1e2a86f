import { TextInput } from "@mantine/core";
import { useState } from "react";

import { useForm } from "../forms/context";
import { readNumber, unreadText } from "../forms/numbers";
import { listAt, withValue } from "../forms/paths";

const PATH = ["thickness_classes_mm"];

export function ThicknessClasses() {
  const { doc, change, faults, isReadOnly } = useForm();
  const stated = listAt<unknown>(doc, PATH)
    .map((each) => unreadText(each) ?? each)
    .join("; ");
  const [typed, setTyped] = useState<string>();
  const set = (text: string) => {
    const values = text.split(/[;\s]+/).flatMap((each) => readNumber(each) ?? []);
    setTyped(text);
    change((now) => withValue(now, PATH, values.length ? values : undefined));
  };
  return (
    <TextInput
      mt="sm"
      label="Thickness classes (mm)"
      description="Parted by semicolons. They class each receptor, and an ensemble gives the chance of passing each."
      placeholder="1; 3; 10 (provisional default)"
      value={typed ?? stated}
      error={faults.find(({ path }) => path.startsWith(PATH[0]!))?.message}
      readOnly={isReadOnly}
      onChange={(event) => set(event.target.value)}
      onBlur={() => setTyped(undefined)}
    />
  );
}
