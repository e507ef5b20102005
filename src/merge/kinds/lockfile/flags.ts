/** Flags such as `dev` say over which kinds of dependency an entry is reached. */
import { isComplete, listSides, mapSides, winner, type Sides } from "../../../conflict/sides";
import { isSameValue, NO_FIELDS, type Fields } from "./fields";
import type { Entry, Graph } from "./lock";

export type FlagRule = (graph: Graph) => (entry: Entry) => Fields;

/**
 * The flags of each merged entry. Versions of a manager differ in the details, so where the rule
 * says of an entry what it says of it in a side, the flags that the side's manager wrote stand.
 */
export function mergedFlags(
  merged: Graph,
  sides: Sides<Graph>,
  rule: FlagRule,
): (entry: Entry) => Fields {
  const inResult = rule(merged);
  let inSides: Sides<(entry: Entry) => Fields> | undefined;
  return (entry) => {
    const computed = inResult(entry);
    const isUnchanged =
      sides.ours.entries.get(entry.key) === entry && sides.theirs.entries.get(entry.key) === entry;
    if (isUnchanged && isSameValue(entry.flags, computed)) return computed;
    const copies = mapSides(sides, ({ entries }) => {
      const copy = entries.get(entry.key);
      return copy?.id === entry.id ? copy : undefined;
    });
    const agrees = (copy: Entry | undefined): boolean => !copy || isSameValue(copy.flags, computed);
    if (listSides(copies).every(agrees)) return computed;
    inSides ??= mapSides(sides, rule);
    const written = mapSides(copies, (copy, side) =>
      copy && isSameValue(inSides![side](copy), computed) ? (copy.flags ?? NO_FIELDS) : undefined,
    );
    const side = isComplete(written) ? winner(written, isSameValue) : undefined;
    return written[side ?? "ours"] ?? written.theirs ?? computed;
  };
}
