/** Merges the versions of one item: its comments and its node. */
import {
  isComplete,
  listSides,
  mapSides,
  otherSide,
  SIDES,
  type Side,
  type Sides,
} from "../../../conflict/sides";
import { codeOf, ownCode, sameCode } from "../../../syntax/tree/code";

import type { Node } from "../../../syntax/tree/node";

import type { ListMerge } from "../gaps";
import { quote } from "../independence/clash";
import { clashInItem } from "../independence/independence";
import { mergeComment } from "./comments";
import { shift, shiftWithin } from "./indent";
import { chooseSide, noteOf, openNodes, stops, type Context, type Piece } from "./pieces";
import type { Kept } from "./sequence";
import { takeWithEdits } from "./wrapped";

export function mergeComments(
  item: Kept,
  field: "comments" | "trail",
  { lists }: ListMerge,
  { indent }: Context,
): Piece {
  const owner = lists.ours.parent!;
  const versions = mapSides(item, (own, version) => {
    const text = shift(own?.[field] ?? "", version, indent);
    return { text, code: ownCode(owner, text) };
  });
  const side = chooseSide(versions);
  if (side) return versions[side];
  const isEverywhere = listSides(versions).every(({ text }) => text !== "");
  const text = !isEverywhere
    ? undefined
    : mergeComment(mapSides(versions, (version) => version.text));
  if (text !== undefined) return { text, code: ownCode(owner, text), rule: "neighbours" };
  return {
    texts: mapSides(item, (own) => own?.[field] ?? ""),
    codes: { ours: versions.ours.code, theirs: versions.theirs.code },
    spans: { ours: undefined, theirs: undefined },
    reason: "both sides changed this comment",
  };
}

export function mergeBody(item: Kept, list: ListMerge, context: Context): Piece[] {
  const nodes = mapSides(item, (own) => own?.node);
  const { base, ours, theirs } = nodes;
  if (!ours || !theirs)
    return SIDES.flatMap((side) =>
      nodes[side] ? takeAdded(nodes[side], side, list, context) : [],
    );
  const versions = { base, ours, theirs };
  if (sameCode(ours, theirs) || sameCode(base, ours) || sameCode(base, theirs))
    return context.mergeNode(versions, context);
  if (!base) {
    const pools = SIDES.every((side) => list.roleOf(item[side]!)?.pools);
    return pools
      ? context.mergeNode(versions, context)
      : [openNodes(versions, `both sides added ${quote(ours)}, with different contents`)];
  }
  const clash = clashInItem(item.base!, list);
  if (stops(clash, context)) return [openNodes(versions, clash.reason)];
  return [...(clash ? [noteOf("tokens")] : []), ...context.mergeNode(versions, context)];
}

/** What only one side has. It may be a wrapper around statements that the other side edited. */
function takeAdded(node: Node, side: Side, list: ListMerge, context: Context): Piece[] {
  const editor = otherSide(side);
  const wrapped = list.changes[side].wrapsOf(node).flatMap((wrap): Sides<Node>[] => {
    const base = list.items.base.find((item) => item.node === wrap.before);
    const edited = base && list.matchings[editor].toSide.get(base)?.node;
    if (sameCode(wrap.before, edited)) return [];
    const cores = { base: wrap.before, ours: edited, theirs: edited, [side]: wrap.cores.after };
    return isComplete<Node>(cores) ? [cores] : [];
  });
  if (wrapped.length === 0)
    return [{ text: shiftWithin(node, node, side, context.indent), code: codeOf(node) }];
  return takeWithEdits(
    node,
    side,
    wrapped.sort((a, b) => a[side].start - b[side].start),
    context,
  );
}
