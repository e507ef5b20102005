/** Pairs the items that a side has in place of others, where code and name did not tell. */
import { diffArrays } from "diff";
import { LimitPassed } from "../../../syntax/limits";
import { codeOf, sameCode } from "../../../syntax/tree/code";
import type { Item } from "../../../syntax/tree/items";
import { MOST_CHANGES } from "../../sequence";
import { isStatement } from "../roles/role";
import type { RoleOf } from "../roles/roles";
import { headOf, likeness, shareOf, wordsBesides, wordsOf } from "./likeness";
import { copyIn, findCores } from "./wraps";

export type Pair = readonly [Item, Item];

const ALIKE = 0.45;
const ALIKE_UNDER_ANOTHER_NAME = 0.6;
/** For the only item in a place: `a(1)` that became `a(2)`. */
const RELATED = 0.3;
const LARGEST_TABLE = 40_000;

/** From 0, for two items that cannot be versions of each other, to 1. */
export function scoreOf(before: Item, after: Item, roleOf: RoleOf): number {
  const [old, now] = [before.node, after.node];
  if (!old || !now) {
    const words = ({ comments }: Item): string[] => wordsOf(comments).sort();
    return old || now ? 0 : shareOf(words(before), words(after));
  }
  if (sameCode(old, now)) return 1;
  // A statement that is now inside another was wrapped, maybe along with its neighbours.
  if (isStatement(old) && copyIn(now, old)) return 0;
  const [was, is] = [roleOf(before), roleOf(after)];
  if (was && is && was.key !== is.key) {
    const share = shareOf(wordsBesides(old, was.name), wordsBesides(now, is.name));
    return was.kind === is.kind && share >= ALIKE_UNDER_ANOTHER_NAME ? share * 0.99 : 0;
  }

  return old.type === now.type || findCores(old, now) ? likeness(old, now) * 0.99 : 0;
}

/** The pairs, in order, with the greatest likeness in all. */
export function alignByLikeness(
  old: readonly Item[],
  now: readonly Item[],
  roleOf: RoleOf,
): Pair[] {
  if (old.length === 0 || now.length === 0) return [];
  // What an argument or a parameter is, its position says.
  if (old.length === now.length && /^(?:arguments|params)$/.test(old[0]!.list.field))
    return old.flatMap((item, index): Pair[] =>
      !item.node === !now[index]!.node ? [[item, now[index]!]] : [],
    );
  if (old.length === 1 && now.length === 1)
    return isRelated(old[0]!, now[0]!, roleOf) ? [[old[0]!, now[0]!]] : [];
  if (old.length * now.length > LARGEST_TABLE) return alignInStretches(old, now, roleOf);

  // A statement that is now inside a new one is not also its look-alike beside that.
  const unwrapped = old.filter(
    ({ node }) =>
      !node || !isStatement(node) || !now.some((item) => item.node && copyIn(item.node, node)),
  );
  return alignByScore(unwrapped, now, roleOf);
}

function alignByScore(old: readonly Item[], now: readonly Item[], roleOf: RoleOf): Pair[] {
  const width = now.length + 1;
  const best = new Float64Array((old.length + 1) * width);
  for (let here = old.length - 1; here >= 0; here--) {
    for (let there = now.length - 1; there >= 0; there--) {
      const [at, score] = [here * width + there, scoreOf(old[here]!, now[there]!, roleOf)];
      const paired = score >= ALIKE ? score + best[at + width + 1]! : 0;
      best[at] = Math.max(paired, best[at + 1]!, best[at + width]!);
    }
  }
  const pairs: Pair[] = [];
  for (let [here, there] = [0, 0]; here < old.length && there < now.length;) {
    const at = here * width + there;
    if (best[at] === best[at + 1]) there++;
    else if (best[at] === best[at + width]) here++;
    else pairs.push([old[here++]!, now[there++]!]);
  }
  return pairs;
}

function isRelated(before: Item, after: Item, roleOf: RoleOf): boolean {
  if (scoreOf(before, after, roleOf) >= RELATED) return true;
  const [old, now] = [before.node, after.node];
  if (!old || !now) return !old && !now;
  return !roleOf(before) && headOf(old) !== undefined && headOf(old) === headOf(now);
}

/** Too many to compare each with each: the equal ones cut the rest into stretches. */
function alignInStretches(old: readonly Item[], now: readonly Item[], roleOf: RoleOf): Pair[] {
  const equal = alignEqual(old, now);
  const rest = [old, now].map((items) => items.values());
  return [...equal, undefined].flatMap((pair) => {
    const [before, after] = rest.map((items, end) => {
      const stretch: Item[] = [];
      for (let next; (next = items.next().value) !== pair?.[end];) stretch.push(next!);
      return stretch;
    }) as [Item[], Item[]];
    const isSmall = before.length * after.length <= LARGEST_TABLE;
    return [...(isSmall ? alignByLikeness(before, after, roleOf) : []), ...(pair ? [pair] : [])];
  });
}

function alignEqual(old: readonly Item[], now: readonly Item[]): Pair[] {
  const codes = (items: readonly Item[]): string[] =>
    items.map(({ node, comments }) => (node ? codeOf(node) : comments));
  const runs = diffArrays(codes(old), codes(now), { maxEditLength: MOST_CHANGES });
  if (!runs) throw new LimitPassed(`a side changes more than ${MOST_CHANGES} items of one list`);
  let [here, there] = [0, 0];
  return runs.flatMap(({ added, removed, count, value }) => {
    if (!added && !removed) return value.map((): Pair => [old[here++]!, now[there++]!]);
    if (added) there += count;
    else here += count;
    return [];
  });
}
