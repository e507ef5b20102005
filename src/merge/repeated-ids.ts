/** Verify for a table in JS, JSON or YAML: a list of entries that each have an `id`. */
import { groupBy } from "../multimap";
import type { Fault } from "../syntax/parsed";
import type { Span } from "../text/lines";

export type Table = readonly { readonly id: string; readonly span: Span }[];

/** A table in which a side repeats an id itself, as a log does, is not one of unique ids. */
export function newRepeatedIds(tables: readonly Table[], ofSides: () => readonly Table[]): Fault[] {
  const repeatsIn = (table: Table): [string, Table][] =>
    [...groupBy(table, ({ id }) => id)].filter(([, { length }]) => length > 1);
  const suspects = tables.map(repeatsIn).filter(({ length }) => length > 0);
  if (suspects.length === 0) return [];
  const known = new Set(
    ofSides()
      .flatMap(repeatsIn)
      .map(([id]) => id),
  );
  return suspects
    .filter((repeats) => !repeats.some(([id]) => known.has(id)))
    .flat()
    .map(([id, entries]) => ({
      message: `two entries have the id \`${id}\``,
      spans: entries.map(({ span }) => span),
    }));
}
