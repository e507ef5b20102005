/** Merges the blocks that both sides changed, from the documents down. */
import { isScalar } from "yaml";
import { takeSide, type Hunk } from "../../../conflict/hunks";
import { isComplete, listSides, mapSides, winner, type Sides } from "../../../conflict/sides";
import type { MergeRule } from "../../rules";
import { mergeLines } from "../../sequence";
import { clean, isClean, narrowConflict, wholeConflict, withReason } from "../../lists/lines/hunks";
import {
  removalConflict,
  standingVersion,
  slotsInOrder,
  type Clash,
  type Slot,
} from "../parts/slots";
import { collectionOf, type Block, type Collection } from "./blocks";
import { detachComments, displacesHeader } from "./comments";
import { withDash } from "./dash";
import { mergeFlowMapping } from "./flow";
import { mergeOrder, withMatchedKeys } from "./items";
import { slotsOfMapping } from "./mappings";
import { mappingValue, propertiesOf, sequenceValue, stringValue } from "./stream";

export interface Merged {
  readonly hunks: readonly Hunk[];
  /** What the text must mean, as `valueOf` gives it. Of no use if a hunk is a conflict. */
  readonly value?: string | undefined;
}

/** `keepsBoth` keeps the items that both sides put in one place of a sequence. */
export function mergeDocuments(lists: Sides<readonly Block[]>, keepsBoth: boolean): Merged | Clash {
  if (lists.base.length > 1 || lists.ours.length !== 1 || lists.theirs.length !== 1)
    return mergeItems(withMatchedKeys(lists), "the file", "", keepsBoth);
  const { hunks, value = "" } = mergeBodies(
    mapSides(lists, ([only]) => only ?? emptied(lists.ours[0]!)),
    keepsBoth,
  );
  return { hunks, value: sequenceValue("", [value]) };
}

function mergeSlot(slot: Slot<Block>, rule: MergeRule, keepsBoth: boolean): Merged {
  const { versions, part, gap } = slot;
  const standing = standingVersion(slot);
  if (standing) {
    const isChanged = standing.text !== versions.base?.text;
    return {
      hunks: [clean(gap + standing.text, isChanged ? rule : undefined)],
      value: standing.value,
    };
  }
  if (!versions.base) {
    const merged = mergeAdditions(versions, keepsBoth);
    if (merged && isClean(merged.hunks)) return { ...merged, hunks: [clean(gap), ...merged.hunks] };
    const texts = mapSides(versions, (block) => block?.text ?? "");
    return {
      hunks: [clean(gap), ...wholeConflict(texts, `both sides added ${part.label}, differently`)],
    };
  }
  if (!isComplete(versions)) return { hunks: [removalConflict(slot)] };
  const comments = mergeLines(mapSides(versions, ({ comment }) => comment));
  const { hunks, value } = mergeBodies(versions, keepsBoth);
  return {
    hunks: [
      clean(gap),
      ...withReason(comments, `both sides changed the comment above ${part.label}`),
      ...hunks,
    ],
    value,
  };
}

/** A key that both sides added, such as `env`, or a file, merges as if the base had it with nothing in it. */
function emptied(block: Block): Block {
  return { ...block, body: "", node: undefined, value: "null" };
}

function mergeAdditions(
  { ours, theirs }: Sides<Block | undefined>,
  keepsBoth: boolean,
): Merged | undefined {
  if (!ours || !theirs || ours.name === undefined) return undefined;
  const commentSide = winner({ base: "", ours: ours.comment, theirs: theirs.comment });
  if (!commentSide) return undefined;
  const blocks = { base: emptied(ours), ours, theirs };
  const { hunks, value } = mergeBodies(blocks, keepsBoth);
  return { hunks: [clean(blocks[commentSide].comment), ...hunks], value };
}

/** Where both sides made a mapping of an empty value, the base gets an empty mapping in their layout. */
function collectionsOf(blocks: Sides<Block>): Sides<Collection | undefined> {
  const collections = mapSides(blocks, collectionOf);
  const { ours, theirs } = collections;
  const { name, body, value = "" } = blocks.base;
  const wasEmpty = body === "" || (name !== undefined && /^(?:null|\{\})$/.test(value));
  if (!wasEmpty || ours?.kind !== "mapping" || ours.head !== theirs?.head) return collections;
  // A comment in the base's value would be lost track of.
  if (body.includes("#")) return collections;
  // A comment at the top of a new file may be its header, which must not slip below the other's key.
  const firsts = [ours.blocks[0]!, theirs.blocks[0]!];
  const hasHeader = name === undefined && firsts.some(({ comment }) => comment !== "");
  if (hasHeader && firsts[0]!.key !== firsts[1]!.key) return collections;
  const end = { ...ours.blocks.at(-1)!, gap: "", comment: "", text: "" };
  return { ...collections, base: { ...ours, blocks: [end] } };
}

function mergeBodies(blocks: Sides<Block>, keepsBoth: boolean): Merged {
  const bodies = mapSides(blocks, ({ body }) => body);
  const side = winner(blocks, (a, b) => a.body === b.body && a.value === b.value);
  if (side) return { hunks: [clean(bodies[side], "keys")], value: blocks[side].value };
  const collections = collectionsOf(blocks);
  const merged = isComplete(collections)
    ? mergeCollections(blocks, collections, keepsBoth)
    : mergeLeaves(blocks);
  return "reason" in merged ? { hunks: narrowConflict(bodies, merged.reason) } : merged;
}

function mergeCollections(
  blocks: Sides<Block>,
  collections: Sides<Collection>,
  keepsBoth: boolean,
): Merged | Clash {
  const { label } = blocks.base;
  const { kind, indent, dash } = collections.base;
  const headSide = winner(mapSides(collections, ({ head }) => head));
  if (!headSide || listSides(collections).some((one) => one.kind !== kind))
    return { reason: `both sides changed ${label}` };
  if (listSides(collections).some((one) => one.indent !== indent || one.dash !== dash))
    return {
      reason: `one side changed the indentation of ${label}; the other changed its content`,
    };
  const inner = mapSides(collections, (one) => one.blocks);
  if (blocks.base.name === undefined && indent === 0 && displacesHeader(inner))
    return { reason: "one side added a comment at the top; the other added lines there" };
  const lists = detachComments(kind === "mapping" ? inner : withMatchedKeys(inner));
  if ("reason" in lists) return lists;
  const properties = propertiesOf(blocks[headSide].node);
  const merged = (kind === "mapping" ? mergeEntries : mergeItems)(
    lists,
    label,
    properties,
    keepsBoth,
  );
  if ("reason" in merged) return merged;
  const hunks = dash === "" ? merged.hunks : withDash(merged.hunks, dash);
  if (!hunks) return { reason: `both sides changed ${label}` };
  return { hunks: [clean(collections[headSide].head), ...hunks], value: merged.value };
}

function mergeEntries(
  lists: Sides<readonly Block[]>,
  label: string,
  properties: string,
  keepsBoth: boolean,
): Merged | Clash {
  const slots = slotsOfMapping(lists, ownGap);
  if ("reason" in slots) return slots;
  const merged = slots.map((slot) => mergeSlot(slot, "keys", keepsBoth));
  const entries = slots.flatMap(({ part }, index): [string, string][] =>
    part.form === "node" ? [[part.name!, merged[index]!.value ?? ""]] : [],
  );
  if (entries.length === 0)
    return { reason: `the sides removed all the keys of ${label} between them` };
  return { hunks: merged.flatMap(({ hunks }) => hunks), value: mappingValue(properties, entries) };
}

function mergeItems(
  lists: Sides<readonly Block[]>,
  label: string,
  properties: string,
  keepsBoth: boolean,
): Merged | Clash {
  const order = mergeOrder(lists, label, keepsBoth);
  if ("reason" in order) return order;
  const slots = slotsInOrder(order.keys, lists, ownGap);
  const merged = slots.map((slot) =>
    mergeSlot(slot, order.guessed.has(slot.part.key) ? "insertions" : "neighbours", keepsBoth),
  );
  const items = slots.flatMap(({ part }, index) =>
    part.form === "node" ? [merged[index]!.value ?? ""] : [],
  );
  if (items.length === 0)
    return { reason: `the sides removed all the items of ${label} between them` };
  return { hunks: merged.flatMap(({ hunks }) => hunks), value: sequenceValue(properties, items) };
}

function ownGap(_previous: Block, block: Block): string {
  return block.gap;
}

/** A scalar or a collection in flow style. Lines that are apart merge as they do in Git, as in a long `run: |`. */
function mergeLeaves(blocks: Sides<Block>): Merged | Clash {
  const flow = mergeFlowMapping(mapSides(blocks, (block) => ({ ...block, text: block.body })));
  if (flow) return { hunks: [clean(flow.text, "keys")], value: flow.value };
  const hunks = mergeLines(mapSides(blocks, ({ body }) => body));
  const side = winner(mapSides(blocks, ({ value }) => value));
  const value = side ? blocks[side].value : mergedString(blocks);
  return isClean(hunks) && value !== undefined
    ? { hunks, value }
    : { reason: `both sides set ${blocks.base.label}` };
}

function mergedString(blocks: Sides<Block>): string | undefined {
  const strings = mapSides(blocks, ({ node }) =>
    isScalar(node) && typeof node.value === "string" ? node.value : undefined,
  );
  const hunks = isComplete(strings) ? mergeLines(strings) : undefined;
  return hunks && isClean(hunks)
    ? stringValue(propertiesOf(blocks.ours.node), takeSide(hunks, "ours"))
    : undefined;
}
