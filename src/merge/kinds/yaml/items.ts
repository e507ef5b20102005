/** The items of a sequence, and the documents of a file, have no keys. This tells what they are known by. */
import { isMap, isScalar } from "yaml";
import { isComplete, listSides, mapSides, type Sides } from "../../../conflict/sides";
import { isSortedSet, namesInSet } from "../../lists/conventions";
import { shareOf } from "../../lists/likeness";
import type { Pair } from "../../lists/list";
import { unrivalledPairs } from "../../lists/matching";
import { IDENTIFYING } from "../../lists/rules/identity";
import type { Block } from "./blocks";
import { walk } from "./stream";

/** Besides the lists that have an order in JSON too: commands, and files of which a later one overrides. */
const ORDERED_IN_YAML =
  /^(?:run|cmds?|test|entrypoint|install|include|imports|roles|tasks|jobs|hooks|nav|channels|resources|components|rules|dns|ignore|exclude)$|(?:scripts?|commands|files?|patches|middlewares?|priority|processors|handlers|filters)$|^(?:before|after|pre|post)[_-]/i;

/** Where the sequence is a set, or sorted in all versions, each item gets its name for a key. */
export function withKeysOfSet(
  lists: Sides<readonly Block[]>,
  holder: Block,
): Sides<readonly Block[]> {
  const items = mapSides(lists, (blocks) => blocks.filter(({ form }) => form === "item"));
  if (items.ours.length === 0 || items.theirs.length === 0) return lists;
  const inSet = mapSides(items, (all) => namesInSet(all, holder.keys, holder.path, nameOf));
  const key = holder.keys.at(-1) ?? "";
  const sorted = mapSides(items, (all) => {
    const words = all.map((item) => nameOf(item) ?? "");
    // With a space it is a command. `80:80` and `axe@1` give a value, which the other side may give too.
    const areNames = words.every((word) => /^@?[^\s:@]+$/.test(word));
    const isSet = areNames && !ORDERED_IN_YAML.test(key) && isSortedSet(words, key);
    return isSet ? words : undefined;
  });
  const names = [inSet, sorted].find(isComplete);
  if (!names || listSides(names).some((all) => new Set(all).size < all.length)) return lists;
  const rule = names === inSet ? "set-items" : "sorted-items";
  return mapSides(lists, (blocks, side) => {
    const own = names[side].values();
    return blocks.map((block) => {
      const name = block.form === "item" ? own.next().value : undefined;
      return name === undefined ? block : { ...block, key: JSON.stringify(name), name, rule };
    });
  });
}

function nameOf({ node }: Block, key?: string): string | undefined {
  const named: unknown = isMap(node) && key !== undefined ? node.get(key, true) : node;
  return isScalar(named) && typeof named.value === "string" ? named.value : undefined;
}

/**
 * A mapping is an edit of another if the two share their name or most of their scalars, and neither
 * is that close to a third. Where that is in doubt, it counts as one removed and one added.
 */
export function editedPairs<B extends Block>(gone: readonly B[], added: readonly B[]): Pair<B>[] {
  const [olds, news] = [gone.map(traitsOf), added.map(traitsOf)];
  const hasNoNamesake = (among: readonly Traits<B>[]) => (one: Traits<B>) =>
    !among.some((other) => haveOneName(one, other));
  // The old item may live on under a new name, with its own name given to another.
  const named = unrivalledPairs(
    olds,
    news,
    (old, item) =>
      haveOneName(old, item) === true &&
      (keepsContent(old, item) || !news.some((heir) => keepsContent(old, heir))),
  );
  const rest = unrivalledPairs(
    olds.filter(hasNoNamesake(news)),
    news.filter(hasNoNamesake(olds)),
    areAlike,
  );
  return [...named, ...rest].map(([old, item]) => [old.block, item.block]);
}

interface Traits<B = Block> {
  readonly block: B;
  /** Each scalar with its path, sorted. */
  readonly scalars: readonly string[];
  readonly byPath: ReadonlyMap<string, string>;
  /** One for each of `NAME_PATHS`. */
  readonly names: readonly (string | undefined)[];
}

/** In the order in which they tell more: a step of a workflow, a hook, a resource of Kubernetes. */
const NAME_PATHS = ["id", "name", "metadata.name", "repo", "uses"];

function traitsOf<B extends Block>(block: B): Traits<B> {
  const scalars = new Set<string>();
  const byPath = new Map<string, string>();
  walk(block.node, (node, steps, isKey) => {
    if (isKey || !isScalar(node)) return;
    const path = steps.join(".");
    // `actions/checkout@v3` and `actions/checkout@v4` are one step.
    const value = path === "uses" ? String(node.value).replace(/@.*/, "") : node.value;
    const scalar = JSON.stringify([path, String(value)]);
    scalars.add(scalar);
    byPath.set(path, scalar);
  });
  // A Service and its Deployment often have one name.
  const kind = byPath.get("kind") ?? "";
  const names = NAME_PATHS.map((path) => byPath.get(path)?.concat(kind));
  return { block, scalars: [...scalars].sort(), byPath, names };
}

/** `undefined` if they have no sort of name in common. */
function haveOneName(a: Traits, b: Traits): boolean | undefined {
  const index = a.names.findIndex((name, at) => name !== undefined && b.names[at] !== undefined);
  return index < 0 ? undefined : a.names[index] === b.names[index];
}

function keepsContent(old: Traits, item: Traits): boolean {
  const name = old.names.find(Boolean);
  return old.scalars.every((scalar) => item.scalars.includes(scalar) || name?.startsWith(scalar));
}

const MOSTLY_KEPT = 2 / 3;

function areAlike(a: Traits, b: Traits): boolean {
  const isRelabelled = [...a.byPath].some(
    ([path, scalar]) => IDENTIFYING.test(path) && (b.byPath.get(path) ?? scalar) !== scalar,
  );
  if (isRelabelled || haveOneName(a, b) === false) return false;
  // One that only gained or lost scalars has the greatest share that their numbers allow.
  const [these, those] = [a.scalars.length, b.scalars.length];
  const share = shareOf(a.scalars, b.scalars);
  return (
    share > 0 && share >= Math.min(MOSTLY_KEPT, (2 * Math.min(these, those)) / (these + those))
  );
}
