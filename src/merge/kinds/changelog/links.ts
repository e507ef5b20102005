/** An entry's `[docs]` needs one line `[docs]: https://…`, wherever in the file that is. */
import type { Sides } from "../../../conflict/sides";
import { groupBy } from "../../../multimap";
import { inReadingOrder, type Outlined } from "./outline";

export function brokenLink(
  result: Outlined,
  { ours, theirs }: Sides<Outlined>,
): string | undefined {
  const [merged, ...sides] = [result, ours, theirs].map((file) => ({
    targets: groupBy(
      inReadingOrder(file).filter(({ form }) => form === "link"),
      ({ head }) => head.slice(0, head.indexOf("]") + 1).toLowerCase(),
    ),
    uses: new Set(file.text.toLowerCase().match(/\[[^[\]\n]+\](?![(:])/g)),
  }));
  for (const label of merged!.uses) {
    const [count, ...before] = [merged!, ...sides].map(
      ({ targets }) => targets.get(label)?.length ?? 0,
    );
    if (count! > Math.max(1, ...before)) return `the link \`${label}\` would have two targets`;
    const wasMet = sides.every(({ uses }, side) => before[side]! > 0 || !uses.has(label));
    if (count === 0 && wasMet) return `the link \`${label}\` would have no target`;
  }
  return undefined;
}
