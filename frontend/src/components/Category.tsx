import { sentence } from "../format";

export type CategoryName = "green" | "yellow" | "red" | "black";

/** A chemical's Norwegian colour category, in words as well as in colour. */
export function Category({ category, isShort }: { category: CategoryName | null | undefined; isShort?: boolean }) {
  const name = category ? sentence(category) : "No category";
  if (isShort && !category) return "–";
  return (
    <span className="category" data-category={category}>
      {name}
    </span>
  );
}

/** How far a value can be trusted. */
export function Standing({ standing }: { standing: string | undefined }) {
  return standing ? (
    <span className="standing" data-standing={standing}>
      {standing}
    </span>
  ) : null;
}
