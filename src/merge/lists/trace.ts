import { SIDES } from "../../conflict/sides";
import type { Probe } from "../probe";
import type { List } from "./list";

/** For `merge --explain`: the items that were matched though they differ, and those that both sides added. */
export function tracePairs<I>(list: List<I>, probe: Probe | undefined): void {
  const trace = probe?.trace;
  if (!trace) return;
  const { items, matchings, twins, wholeCodeOf } = list;
  const named = (version: string, item: I): string => `${list.labelOf(item)} (${version})`;
  for (const base of items.base) {
    const edited = SIDES.flatMap((side) => {
      const item = matchings[side].toSide.get(base);
      return item && wholeCodeOf(item) !== wholeCodeOf(base) ? named(side, item) : [];
    });
    if (edited.length > 0)
      trace({ kind: "pair", text: [named("base", base), ...edited].join(" = ") });
  }
  for (const item of items.ours) {
    const twin = twins.get(item);
    if (twin) trace({ kind: "pair", text: `${named("ours", item)} = ${named("theirs", twin)}` });
  }
}
