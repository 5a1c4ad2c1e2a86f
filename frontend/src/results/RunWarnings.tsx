import { useQuery } from "@tanstack/react-query";

import { modelsQuery } from "../api/wells";
import { Warnings } from "../components/Loaded";
import { inFormWords } from "../forms/schema";

/** A result's warnings, with keys named as the forms name them. */
export function RunWarnings({ warnings }: { warnings: string[] }) {
  const keys = useQuery(modelsQuery).data?.keys ?? new Set<string>();
  return <Warnings title="Read these with the results" warnings={warnings.map((each) => inFormWords(each, keys))} />;
}
