/** What mappings in block style and in flow style have in common. */
import type { Sides } from "../../../conflict/sides";
import { slotsByKey, type Clash, type Part, type Slot } from "../parts/slots";
import { dependenceIn } from "./dependence";
import { entriesInNewSections } from "./sections";

export interface Entry extends Part {
  readonly name?: string | undefined;
  readonly node?: unknown;
  /** The comment lines above it. */
  readonly comment?: string;
}

/** Of two additions in one place ours comes first, but keys that both sides kept sorted stay so. */
export function slotsOfMapping<E extends Entry>(
  lists: Sides<readonly E[]>,
  usualGap: (previous: E, entry: E) => string,
): Slot<E>[] | Clash {
  const dependence = dependenceIn(lists);
  if (dependence) return { reason: dependence };
  const inNewSection = entriesInNewSections(lists);
  const order = KEY_ORDERS.find(
    (precedes) => isSorted(lists.ours, precedes) && isSorted(lists.theirs, precedes),
  );
  return slotsByKey(lists, {
    firstOf(ours, theirs, usual) {
      // A key stays above the other side's new section, and a section stays in one piece.
      if (inNewSection.has(ours)) return inNewSection.has(theirs) ? "ours" : "theirs";
      if (inNewSection.has(theirs)) return "ours";
      return !order ? usual : order(theirs.name ?? "", ours.name ?? "") ? "theirs" : "ours";
    },
    usualGap,
  });
}

type Precedes = (a: string, b: string) => boolean;

const KEY_ORDERS: readonly Precedes[] = [
  (a, b) => a.toLowerCase() < b.toLowerCase(),
  (a, b) => a < b,
];

function isSorted(entries: readonly Entry[], precedes: Precedes): boolean {
  const names = entries.flatMap(({ name }) => name ?? []);
  return (
    names.length > 1 &&
    names.every((name, index) => index === 0 || precedes(names[index - 1]!, name))
  );
}
