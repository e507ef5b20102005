/** Merges the blocks that both sides changed, from the documents down. */
import { isCollection, isMap, isScalar } from "yaml";
import { takeSide } from "../../../conflict/hunks";
import { isComplete, listSides, mapSides, winner, type Sides } from "../../../conflict/sides";
import { LimitPassed } from "../../../syntax/limits";
import { canCompareEach } from "../../lists/alignment";
import type { LineLanguage, Merged } from "../../lists/lines/entry";
import { clean, isClean } from "../../lists/lines/hunks";
import { mergeBodies, mergeEntryLists, type Place } from "../../lists/lines/merge-entries";
import { clash, type Clash } from "../../lists/list";
import type { MergeSettings } from "../../options";
import { mergeLines } from "../../sequence";
import { codeOfCollection, collectionOf, type Block, type Collection } from "./blocks";
import { detachComments, displacesHeader } from "./comments";
import { withDash } from "./dash";
import { meaningOfBlocks } from "./dependence";
import { mergeFlow } from "./flow";
import { editedPairs, withKeysOfSet } from "./items";
import { propertiesOf, sequenceValue, stringValue } from "./stream";

type MergeBlocks = (lists: Sides<readonly Block[]>, label: string) => Place<Block>[] | Clash;

/** The result's `code` is that of a sequence of the documents. */
export function mergeDocuments(
  lists: Sides<readonly Block[]>,
  settings: MergeSettings,
): Merged | Clash {
  let isUncompared = false;
  const language: LineLanguage<Block> = {
    ...meaningOfBlocks(settings.probe),
    emptied(ours, theirs) {
      // Of `'a'` and `a`, ours stands.
      if (ours.code === theirs.code && !theirs.body.includes("#")) return theirs;
      const pools = ours.form === "entry" && [ours, theirs].every(({ node }) => isCollection(node));
      return pools ? emptied(ours) : undefined;
    },
    pairEdited(gone, added) {
      const [old, now] = [gone, added].map((all) => all.filter(({ node }) => isMap(node)));
      if (canCompareEach(old!, now!)) return editedPairs(old!, now!);
      isUncompared = true;
      return [];
    },
    mergeBodies(blocks) {
      const collections = collectionsOf(blocks);
      return isComplete(collections)
        ? mergeCollections(blocks, collections, mergeBlocks)
        : mergeLeaves(blocks, settings);
    },
  };
  const mergeBlocks: MergeBlocks = (blocks, label) => {
    const detached = detachComments(blocks, language.pairEdited!);
    const places = "reason" in detached ? detached : mergeEntryLists(detached, language, settings);
    if (isUncompared && ("reason" in places || places.some(({ entry }) => !entry)))
      throw new LimitPassed("a side edits more than 200 items of one sequence");
    return "reason" in places || places.some(({ entry }) => entry?.body !== "")
      ? places
      : clash(`the sides removed all that is in ${label} between them`);
  };
  if (lists.base.length <= 1 && lists.ours.length === 1 && lists.theirs.length === 1) {
    const only = mapSides(lists, ([document]) => document ?? emptied(lists.ours[0]!));
    const { hunks, code = "" } = mergeBodies(only, language, settings);
    return { hunks, code: sequenceValue("", [code]) };
  }
  const places = mergeBlocks(lists, "the file");
  if ("reason" in places) return places;
  return { hunks: places.flatMap(({ hunks }) => hunks), code: codeOfCollection(undefined, places) };
}

function emptied(block: Block): Block {
  return { ...block, body: "", node: undefined, code: "null" };
}

/** Where both sides filled an empty value, the base gets an empty collection in their layout. */
function collectionsOf(blocks: Sides<Block>): Sides<Collection | undefined> {
  const collections = mapSides(blocks, collectionOf);
  const { ours, theirs } = collections;
  const { form, body, code } = blocks.base;
  const wasEmpty = body === "" || (form === "entry" && /^(?:null|\{\}|\[\])$/.test(code));
  if (!wasEmpty || !ours || ours.head !== theirs?.head) return collections;
  // A comment in the base's value would be lost track of.
  if (body.includes("#")) return collections;
  // A comment at the top of a new file may be its header, which must not slip below the other's key.
  const firsts = [ours.blocks[0]!, theirs.blocks[0]!];
  const hasHeader = form === "document" && firsts.some(({ comments }) => comments !== "");
  if (hasHeader && firsts[0]!.key !== firsts[1]!.key) return collections;
  const end = { ...ours.blocks.at(-1)!, gap: "", comments: "", text: "" };
  const emptiedOut = { ...collections, base: { ...ours, blocks: [end] } };
  // Of two new sequences, neither is the other with an item added, unless they are sets.
  const isSet = (): boolean =>
    withKeysOfSet({ base: [], ours: ours.blocks, theirs: theirs.blocks }, blocks.ours).ours !==
    ours.blocks;
  return ours.kind === "mapping" || isSet() ? emptiedOut : collections;
}

function mergeCollections(
  blocks: Sides<Block>,
  collections: Sides<Collection>,
  mergeBlocks: MergeBlocks,
): Merged | Clash {
  const { label, form } = blocks.base;
  const { kind, indent, dash } = collections.base;
  const headSide = winner(mapSides(collections, ({ head }) => head));
  if (!headSide || listSides(collections).some((one) => one.kind !== kind))
    return clash(`both sides changed ${label}`);
  if (listSides(collections).some((one) => one.indent !== indent || one.dash !== dash))
    return clash(`one side changed the indentation of ${label}; the other changed its content`);
  const inner = mapSides(collections, (one) => one.blocks);
  if (form === "document" && indent === 0 && displacesHeader(inner))
    return clash("one side added a comment at the top; the other added lines there");
  const places = mergeBlocks(withKeysOfSet(inner, blocks.ours), label);
  if ("reason" in places) return places;
  const plain = places.flatMap(({ hunks }) => hunks);
  const hunks = dash === "" ? plain : withDash(plain, dash);
  if (!hunks) return clash(`both sides changed ${label}`);
  const code = codeOfCollection(blocks[headSide].node, places);
  return { hunks: [clean(collections[headSide].head), ...hunks], code };
}

/** A scalar or a collection in flow style. Lines that are apart merge as they do in Git, as in a long `run: |`. */
function mergeLeaves(blocks: Sides<Block>, settings: MergeSettings): Merged | Clash {
  const flow = mergeFlow(blocks, settings);
  if (!("reason" in flow)) return flow;
  const hunks = mergeLines(mapSides(blocks, ({ body }) => body));
  const side = winner(mapSides(blocks, ({ code }) => code));
  const code = side ? blocks[side].code : mergedString(blocks);
  return isClean(hunks) && code !== undefined ? { hunks, code } : flow;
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
