/** Pairs the items that a side has in place of others, where code and name did not tell. */
import { diffArrays } from "diff";
import { LimitPassed } from "../../syntax/limits";
import { MOST_CHANGES } from "../sequence";
import type { Matcher, Pair } from "./list";

const ALIKE = 0.45;
const LARGEST_TABLE = 40_000;

export function canCompareEach(old: readonly unknown[], now: readonly unknown[]): boolean {
  return old.length * now.length <= LARGEST_TABLE;
}

export function alignByLikeness<I>(
  old: readonly I[],
  now: readonly I[],
  matcher: Matcher<I>,
): Pair<I>[] {
  if (old.length === 0 || now.length === 0) return [];
  const align = canCompareEach(old, now) ? alignByScore : alignInStretches;
  return matcher.align?.(old, now) ?? align(old, now, matcher);
}

/** The pairs, in order, with the greatest likeness in all. */
export function alignByScore<I>(
  old: readonly I[],
  now: readonly I[],
  { scoreOf }: Pick<Matcher<I>, "scoreOf">,
): Pair<I>[] {
  const width = now.length + 1;
  const best = new Float64Array((old.length + 1) * width);
  for (let here = old.length - 1; here >= 0; here--) {
    for (let there = now.length - 1; there >= 0; there--) {
      const [at, score] = [here * width + there, scoreOf(old[here]!, now[there]!)];
      const paired = score >= ALIKE ? score + best[at + width + 1]! : 0;
      best[at] = Math.max(paired, best[at + 1]!, best[at + width]!);
    }
  }
  const pairs: Pair<I>[] = [];
  for (let [here, there] = [0, 0]; here < old.length && there < now.length;) {
    const at = here * width + there;
    if (best[at] === best[at + 1]) there++;
    else if (best[at] === best[at + width]) here++;
    else pairs.push([old[here++]!, now[there++]!]);
  }
  return pairs;
}

/** Too many to compare each with each: the equal ones cut the rest into stretches. */
function alignInStretches<I>(old: readonly I[], now: readonly I[], matcher: Matcher<I>): Pair<I>[] {
  const equal = alignEqual(old, now, matcher);
  const rest = [old, now].map((items) => items.values());
  return [...equal, undefined].flatMap((pair) => {
    const [before, after] = rest.map((items, end) => {
      const stretch: I[] = [];
      for (let next; (next = items.next().value) !== pair?.[end];) stretch.push(next!);
      return stretch;
    }) as [I[], I[]];
    const inner = canCompareEach(before, after) ? alignByLikeness(before, after, matcher) : [];
    return pair ? [...inner, pair] : inner;
  });
}

function alignEqual<I>(old: readonly I[], now: readonly I[], { codeOf }: Matcher<I>): Pair<I>[] {
  const runs = diffArrays(old.map(codeOf), now.map(codeOf), { maxEditLength: MOST_CHANGES });
  if (!runs) throw new LimitPassed(`a side changes more than ${MOST_CHANGES} items of one list`);
  let [here, there] = [0, 0];
  return runs.flatMap(({ added, removed, count, value }) => {
    if (!added && !removed) return value.map((): Pair<I> => [old[here++]!, now[there++]!]);
    if (added) there += count;
    else here += count;
    return [];
  });
}
