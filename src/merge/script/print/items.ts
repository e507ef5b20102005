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
import {
  chooseSide,
  noteOfGuess,
  openNodes,
  stops,
  type Context,
  type ResultPiece,
} from "./pieces";
import type { Kept } from "./sequence";
import { takeWithEdits } from "./wrapped";

export function mergeComments(
  item: Kept,
  field: "comments" | "trail",
  { lists }: ListMerge,
  { indent }: Context,
): ResultPiece {
  const owner = lists.ours.parent!;
  const versions = mapSides(item, (own, version) => {
    const text = shift(own?.[field] ?? "", version, indent);
    return { text, code: ownCode(owner, text) };
  });
  const side = chooseSide(versions);
  const isOutgrown = field === "trail" && side && outgrowsTrail(item, side);
  if (side && !isOutgrown) return versions[side];
  const isEverywhere = listSides(versions).every(({ text }) => text !== "");
  const text =
    !isEverywhere || isOutgrown
      ? undefined
      : mergeComment(mapSides(versions, (version) => version.text));
  if (text !== undefined) return { text, code: ownCode(owner, text), rule: "neighbours" };
  return {
    texts: mapSides(item, (own) => own?.[field] ?? ""),
    codes: { ours: versions.ours.code, theirs: versions.theirs.code },
    spans: { ours: undefined, theirs: undefined },
    reason: isOutgrown
      ? `${side} put a comment on a line; ${otherSide(side)} continued that line below`
      : "both sides changed this comment",
  };
}

/** A new comment at the end of a line would slip down to what the other side appended, such as `| "c"`. */
function outgrowsTrail(item: Kept, writer: Side): boolean {
  const [own, their] = [item[writer], item[otherSide(writer)]];
  if (!own?.node || !their?.node || own.trail === "" || own.trail === their.trail) return false;
  const linesOf = ({ text }: Node): string[] =>
    text.split("\n").map((line) => line.trim().replace(/[,;]$/, ""));
  const [last, lines] = [linesOf(own.node).at(-1)!, linesOf(their.node)];
  return lines.at(-1) !== last && lines.includes(last);
}

export function mergeBody(item: Kept, list: ListMerge, context: Context): ResultPiece[] {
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
    const exporter = SIDES.find((side) => isExportOf(versions[side], versions[otherSide(side)]));
    if (exporter) return takeAdded(versions[exporter], exporter, list, context);
    // The arguments of a suite that both sides added pool along with it.
    const pools =
      (!list.lists.base && list.lists.ours.field === "arguments") ||
      SIDES.every((side) => list.roleOf(item[side]!)?.pools);
    return pools
      ? context.mergeNode(versions, context)
      : [openNodes(versions, `both sides added ${quote(ours)}, with different contents`)];
  }
  const clash = clashInItem(item.base!, list, context);
  if (stops(clash, context)) return [openNodes(versions, clash.reason)];
  return [...noteOfGuess(clash), ...context.mergeNode(versions, context)];
}

function isExportOf(exported: Node, plain: Node): boolean {
  return exported.text === `export ${plain.text}`;
}

/** What only one side has. It may be a wrapper around statements that the other side edited. */
function takeAdded(node: Node, side: Side, list: ListMerge, context: Context): ResultPiece[] {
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
