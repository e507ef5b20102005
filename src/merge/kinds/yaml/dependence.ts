/** What the list layer's rules need to know of YAML, and the two rules that are YAML's own. */
import { isMap, isScalar, isSeq } from "yaml";
import { listSides, mapSides, type Side } from "../../../conflict/sides";
import type { InList, LineLanguage } from "../../lists/lines/entry";
import type { Data, List, Scalar } from "../../lists/list";
import { KIND_OF_THING } from "../../lists/rules/identity";
import { objection, type Probe } from "../../probe";
import type { Block } from "./blocks";
import { keyName } from "./stream";

export function meaningOfBlocks(probe: Probe | undefined): LineLanguage<Block> {
  return {
    rule: "keys",
    dataOf,
    valueCodeOf: (block) => (isKeyed(block) ? block.code : undefined),
    // A step or a job that gains `uses` no longer runs its own commands.
    changesKind: (before, after) =>
      (kindIn(before) !== undefined || after.name === "uses") && kindIn(before) !== kindIn(after),
    objection: (list, one, other) =>
      objection(probe, "inheritance-changed", inheritanceChanged(list)) ??
      objection(probe, "nested-and-extended", nestedAndExtended(list, one, other)),
  };
}

function isKeyed({ form }: Block): boolean {
  return form === "entry";
}

function dataOf(block: Block): Data | undefined {
  const { node } = block;
  if (isSeq(node)) return { form: "sequence", length: node.items.length };
  if (!isMap(node)) return isKeyed(block) ? { form: "scalar", value: scalarOf(node) } : undefined;
  const fields = node.items.map(({ key, value }) => [keyName(key), scalarOf(value)] as const);
  return { form: "mapping", fields };
}

function scalarOf(node: unknown): Scalar {
  const value = isScalar(node) ? node.value : undefined;
  return typeof value === "string" || typeof value === "number" ? value : undefined;
}

/** What a key says that the mapping is. Another version of an action or an image is the same thing. */
function kindIn(block: Block | undefined): string | undefined {
  if (!isScalar(block?.node) || !isKeyed(block)) return undefined;
  const [name, value] = [block.name!, String(block.node.value)];
  if (name === "uses") return value.replace(/@.*/, "");
  if (name === "image") return value.replace(/[:@][^/]*$/, "").replace(/.*\//, "");
  // As a string, `test` is a command.
  return name !== "test" && KIND_OF_THING.test(name) ? value : undefined;
}

/** Which of the other side's keys override, or uncover, an inherited one is no longer known. */
function inheritanceChanged({ items }: List<InList<Block>>): string | undefined {
  const [, ours, theirs] = listSides(items).map(
    (blocks) => blocks.find(({ name }) => name === "<<")?.code,
  );
  return ours === theirs
    ? undefined
    : "one side changed what `<<` merges in; the other changed the keys beside it";
}

/** The new key may have to go down with the others. */
function nestedAndExtended(
  { items }: List<InList<Block>>,
  one: Side,
  other: Side,
): string | undefined {
  const names = mapSides(items, (blocks) => new Set(blocks.map(({ name }) => name)));
  const addedBy = (side: Side): Block[] =>
    items[side].filter((block) => isKeyed(block) && !names.base.has(block.name));
  const hasLeft = (name: string): boolean => names.base.has(name) && !names[one].has(name);
  const nests = addedBy(one).some(
    ({ node }) => isMap(node) && node.items.some(({ key }) => hasLeft(keyName(key))),
  );
  return nests && addedBy(other).length > 0
    ? "one side moved keys down a level; the other added a key beside them"
    : undefined;
}
