import { useQuery } from "@tanstack/react-query";

import { modelsQuery } from "../api/wells";
import { Warnings } from "../components/Loaded";
import { inFormWords } from "../forms/schema";
import { useFinished } from "./context";

/** The run's warnings, or those on one subject, with keys named as the forms name them. */
export function RunWarnings({ only = /./ }: { only?: RegExp }) {
  const keys = useQuery(modelsQuery).data?.keys ?? new Set<string>();
  const warnings = useFinished().summary.warnings.filter((warning) => only.test(warning));
  return <Warnings title="Read these with the results" warnings={warnings.map((each) => inFormWords(each, keys))} />;
}
