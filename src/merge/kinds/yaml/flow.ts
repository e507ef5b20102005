/** Mappings in flow style, `{ a: 1, b: 2 }`, and sets such as `needs: [a, b]`. They merge whole or not at all. */
import { isMap, isNode, isPair, isScalar, isSeq } from "yaml";
import { isComplete, listSides, mapSides, winner, type Sides } from "../../../conflict/sides";
import type { LineLanguage, Merged } from "../../lists/lines/entry";
import { clean, isClean } from "../../lists/lines/hunks";
import { mergeEntryLists } from "../../lists/lines/merge-entries";
import { clash, type Clash } from "../../lists/list";
import type { MergeSettings } from "../../options";
import { blockOf, codeOfCollection, openingOfEntry, openingOfItem, type Block } from "./blocks";
import { meaningOfBlocks } from "./dependence";
import { withKeysOfSet } from "./items";
import { spanOf } from "./stream";

interface Flow {
  readonly head: string;
  readonly blocks: readonly Block[];
  readonly tail: string;
}

export function mergeFlow(versions: Sides<Block>, settings: MergeSettings): Merged | Clash {
  const unmerged = clash(`both sides set ${versions.ours.label}`);
  const flows = mapSides(versions, flowOf);
  const kinds = new Set(listSides(versions).map(({ node }) => isMap(node)));
  if (!isComplete(flows) || kinds.size > 1) return unmerged;
  const headSide = winner(mapSides(flows, ({ head }) => head));
  const tailSide = winner(mapSides(flows, ({ tail }) => tail));
  const lists = withKeysOfSet(
    mapSides(flows, ({ blocks }) => blocks),
    versions.ours,
  );
  const hasKeys = listSides(lists).every((blocks) => blocks.every(({ key }) => key !== undefined));
  if (!headSide || !tailSide || !hasKeys) return unmerged;
  const language: LineLanguage<Block> = {
    ...meaningOfBlocks(settings.probe),
    usualGap: () => ", ",
    mergeBodies: (inner) => mergeFlow(inner, settings),
  };
  const places = mergeEntryLists(lists, language, { ...settings, auto: "safe" });
  if ("reason" in places) return places;
  const hunks = places.flatMap((place) => place.hunks);
  if (!isClean(hunks)) return unmerged;
  const text = hunks.map((hunk) => (hunk.kind === "clean" ? hunk.text : "")).join("");
  const rule = places[0]?.entry?.rule ?? "keys";
  return {
    hunks: [clean(flows[headSide].head + text + flows[tailSide].tail, rule)],
    code: codeOfCollection(versions[headSide].node, places),
  };
}

/** `undefined` if a comment stands between two entries, as it could belong to either. */
function flowOf(outer: Block): Flow | undefined {
  const { body, start, node } = outer;
  if (!(isMap(node) || isSeq(node)) || !node.flow) return undefined;
  const blocks: Block[] = [];
  let done = spanOf(node).start - start + 1;
  let head = body.slice(0, done);
  for (const item of node.items) {
    const [first, last] = isPair(item) ? [item.key, item.value] : [item, item];
    if (!isNode(first) || !isNode(last) || (isPair(item) && !isScalar(first))) return undefined;
    const [from, to] = [spanOf(first).start - start, spanOf(last).end - start];
    const opening = isPair(item) ? openingOfEntry(item, outer) : openingOfItem(item, outer);
    let gap = body.slice(done, from);
    if (blocks.length === 0) [head, gap] = [head + gap, ""];
    const isRepeated = opening.key !== undefined && blocks.some(({ key }) => key === opening.key);
    if (/[^\s,]/.test(gap) || isRepeated) return undefined;
    blocks.push(blockOf({ ...opening, start: start + from }, body.slice(from, to), gap));
    done = to;
  }
  return { head, blocks, tail: body.slice(done) };
}
