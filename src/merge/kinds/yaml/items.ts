/** The items of a sequence, and the documents of a file, have no keys, and their order has meaning. */
import { diffArrays } from "diff";
import { isMap, isScalar } from "yaml";
import { mapSides, type Sides } from "../../../conflict/sides";
import { groupBy } from "../../../multimap";
import { LimitPassed } from "../../../syntax/limits";
import { mergeSequences, MOST_CHANGES } from "../../sequence";
import type { Clash } from "../parts/slots";
import type { Block } from "./blocks";
import { walk } from "./stream";

/** Gives each item the key of the base's item that it is a version of. A new item's key is its value. */
export function withMatchedKeys(lists: Sides<readonly Block[]>): Sides<readonly Block[]> {
  const base = lists.base.filter(isItem);
  return mapSides(lists, (blocks, side) => {
    if (side === "base") return blocks;
    const { origins, isUncompared } = originsOf(base, blocks.filter(isItem));
    const copies = new Map<string, number>();
    return blocks.map((block) => {
      if (!isItem(block)) return block;
      const origin = origins.get(block);
      if (origin) return { ...block, key: origin.key };
      copies.set(block.value!, (copies.get(block.value!) ?? 0) + 1);
      return {
        ...block,
        isUncompared,
        key: JSON.stringify([block.value, copies.get(block.value!)]),
      };
    });
  });
}

function isItem({ form }: Block): boolean {
  return form === "node";
}

/** Each is compared with each that may have become it. */
const MOST_EDITED_ITEMS = 200;

function originsOf(
  base: readonly Block[],
  items: readonly Block[],
): { origins: Map<Block, Block>; isUncompared: boolean } {
  const valuesOf = (blocks: readonly Block[]): string[] => blocks.map(({ value }) => value!);
  const changes = diffArrays(valuesOf(base), valuesOf(items), { maxEditLength: MOST_CHANGES });
  if (!changes)
    throw new LimitPassed(`a side changes more than ${MOST_CHANGES} items of a sequence`);
  const origins = new Map<Block, Block>();
  const [oldItems, newItems] = [base.values(), items.values()];
  const gone = new Set<Block>();
  for (const { added, removed, count } of changes)
    for (let done = 0; done < count; done++) {
      if (added) newItems.next();
      else if (removed) gone.add(oldItems.next().value!);
      else origins.set(newItems.next().value!, oldItems.next().value!);
    }
  const pair = (item: Block, origin: Block | undefined): void => {
    if (origin && gone.delete(origin)) origins.set(item, origin);
  };
  const unpaired = (): Block[] => items.filter((item) => !origins.has(item));
  const goneByValue = groupBy(gone, ({ value }) => value);
  for (const moved of unpaired()) pair(moved, goneByValue.get(moved.value)?.shift());
  const isMapping = ({ node }: Block): boolean => isMap(node);
  const [removed, added] = [[...gone].filter(isMapping), unpaired().filter(isMapping)];
  const isUncompared = removed.length * added.length > MOST_EDITED_ITEMS ** 2;
  if (!isUncompared)
    for (const [edited, origin] of editedPairs(removed, added)) pair(edited, origin);
  return { origins, isUncompared };
}

/**
 * A mapping is an edit of another if the two share their name or most of their scalars, and neither
 * is that close to a third. Where that is in doubt, it counts as one removed and one added.
 */
function editedPairs(gone: readonly Block[], added: readonly Block[]): [Block, Block][] {
  const [olds, news] = [gone.map(traitsOf), added.map(traitsOf)];
  const pairs = news.flatMap((item) =>
    olds.filter((old) => areAlike(old, item)).map((old) => ({ old, item })),
  );
  const namesakes = pairs.filter(({ old, item }) => haveOneName(old, item));
  // The old item may live on under a new name, with its own name given to another.
  const named = namesakes.filter(
    ({ old, item }) => keepsContent(old, item) || !news.some((heir) => keepsContent(old, heir)),
  );
  const rest = pairs.filter(
    ({ old, item }) => !namesakes.some((one) => one.old === old || one.item === item),
  );
  return [named, rest].flatMap((all) =>
    all
      .filter((one) =>
        all.every((other) => other === one || (other.old !== one.old && other.item !== one.item)),
      )
      .map(({ old, item }): [Block, Block] => [item.block, old.block]),
  );
}

interface Traits {
  readonly block: Block;
  /** Each scalar with its path. */
  readonly scalars: ReadonlySet<string>;
  /** One for each of `NAME_PATHS`. */
  readonly names: readonly (string | undefined)[];
}

/** In the order in which they tell more: a step of a workflow, a hook, a resource of Kubernetes. */
const NAME_PATHS = ["id", "name", "metadata.name", "repo", "uses"];

function traitsOf(block: Block): Traits {
  const scalars = new Set<string>();
  const names = new Map<string, string>();
  walk(block.node, (node, steps, isKey) => {
    if (isKey || !isScalar(node)) return;
    const path = steps.join(".");
    // `actions/checkout@v3` and `actions/checkout@v4` are one step.
    const value = path === "uses" ? String(node.value).replace(/@.*/, "") : node.value;
    const scalar = JSON.stringify([path, String(value)]);
    scalars.add(scalar);
    names.set(path, scalar);
  });
  // A Service and its Deployment often have one name.
  const kind = names.get("kind") ?? "";
  return { block, scalars, names: NAME_PATHS.map((path) => names.get(path)?.concat(kind)) };
}

/** `undefined` if they have no sort of name in common. */
function haveOneName(a: Traits, b: Traits): boolean | undefined {
  const index = a.names.findIndex((name, at) => name !== undefined && b.names[at] !== undefined);
  return index < 0 ? undefined : a.names[index] === b.names[index];
}

function keepsContent(old: Traits, item: Traits): boolean {
  const name = old.names.find(Boolean);
  return [...old.scalars].every((scalar) => item.scalars.has(scalar) || name?.startsWith(scalar));
}

function areAlike(a: Traits, b: Traits): boolean {
  const byName = haveOneName(a, b);
  if (byName !== undefined) return byName;
  const shared = [...a.scalars].filter((scalar) => b.scalars.has(scalar)).length;
  const fewest = Math.min(a.scalars.size, b.scalars.size);
  return shared > 0 && (shared === fewest || 2 * shared > Math.max(a.scalars.size, b.scalars.size));
}

export interface Order {
  readonly keys: readonly string[];
  /** The items that both sides put in one place, where `keepsBoth` lets them stand. */
  readonly guessed: ReadonlySet<string>;
}

/** The order of the merged items. Changes to the order that touch each other are a conflict. */
export function mergeOrder(
  lists: Sides<readonly Block[]>,
  label: string,
  keepsBoth: boolean,
): Order | Clash {
  const order = orderOf(lists, label, keepsBoth);
  if ("reason" in order && [...lists.ours, ...lists.theirs].some((item) => item.isUncompared))
    throw new LimitPassed(`a side edits more than ${MOST_EDITED_ITEMS} items of one sequence`);
  return order;
}

function orderOf(lists: Sides<readonly Block[]>, label: string, keepsBoth: boolean): Order | Clash {
  const keys: string[] = [];
  const guessed = new Set<string>();
  for (const region of mergeSequences(mapSides(lists, (blocks) => blocks.map(({ key }) => key)))) {
    if ("ok" in region) {
      for (const key of region.ok) keys.push(key);
      continue;
    }
    const { base, ours, theirs } = region.conflict;
    if (base.length > 0) return { reason: `both sides changed the items of ${label} here` };
    if (!keepsBoth)
      return { reason: `both sides added items to ${label}, and their order may matter` };
    for (const key of new Set([...ours, ...theirs])) {
      keys.push(key);
      guessed.add(key);
    }
  }
  const kept = new Set(keys);
  if (kept.size < keys.length)
    return { reason: `both sides put one item into ${label}, in different places` };
  const [own, their] = [lists.ours, lists.theirs].map((blocks) => blocks.map(({ key }) => key));
  if (breaksSharedOrder(keys, own!, their!))
    return { reason: `both sides changed the order of ${label}` };
  const texts = mapSides(lists, (blocks) => new Map(blocks.map(({ key, text }) => [key, text])));
  for (const [key, old] of texts.base) {
    const [ours, theirs] = [texts.ours.get(key), texts.theirs.get(key)];
    const isRemoved = ours === undefined || theirs === undefined;
    // A removed item that is still there was moved by the other side.
    if (isRemoved === kept.has(key) || (isRemoved && (ours ?? theirs ?? old) !== old))
      return { reason: `one side removed an item of ${label}; the other changed or moved it` };
  }
  return { keys, guessed };
}

/** Two moves, each of another item, can swap two items that both sides have in one order. */
function breaksSharedOrder(
  merged: readonly string[],
  ours: readonly string[],
  theirs: readonly string[],
): boolean {
  const [own, their] = [ours, theirs].map((keys) => new Map(keys.map((key, at) => [key, at])));
  const places = merged.flatMap((key) =>
    own!.has(key) && their!.has(key) ? [[own!.get(key)!, their!.get(key)!] as const] : [],
  );
  const follows = (side: 0 | 1): boolean =>
    places.every((place, at) => at === 0 || places[at - 1]![side] < place[side]);
  if (follows(0) || follows(1)) return false;
  return places.some(([a, b], at) => places.some(([c, d], later) => later > at && c < a && d < b));
}
