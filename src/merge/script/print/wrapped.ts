/** Carries one side's edit into what the other side put around the code. */
import {
  isComplete,
  mapSides,
  otherSide,
  SIDES,
  type Side,
  type Sides,
} from "../../../conflict/sides";
import { CLOSING, codeOf, opening } from "../../../syntax/tree/code";
import { contains, type Node } from "../../../syntax/tree/node";
import { unionMembers } from "../../../syntax/tree/parts";
import { lineStart } from "../../../text/lines";
import { changeAt } from "../changes/change";
import { quote } from "../independence/clash";
import { clashInWrap } from "../independence/independence";
import { indentAfter, shiftWithin, type Indent } from "./indent";
import {
  chooseSide,
  isOpen,
  noteOf,
  noteOfGuess,
  openNodes,
  stops,
  type Context,
  type ResultPiece,
  type Settled,
} from "./pieces";

type MergeCores = (cores: Sides<Node>, context: Context) => ResultPiece[];

export function mergeWrapped(
  nodes: Sides<Node>,
  context: Context,
  mergeCores: MergeCores,
): ResultPiece[] {
  const { changes } = context;
  const wraps = SIDES.flatMap((side) => changeAt(changes[side], nodes.base, "wrap") ?? []);
  if (
    wraps.length === 2 &&
    SIDES.every((side) => nodes[side].type === "TSUnionType" && nodes[side].inner === nodes[side])
  ) {
    const members = context.mergeNode(mapSides(nodes, unionMembers), context);
    return [{ text: "", code: opening("TSUnionType") }, ...members, { text: "", code: CLOSING }];
  }
  const base = wraps[0]!.cores.before;
  const cores = {
    base,
    ours: changes.ours.counterpart(base),
    theirs: changes.theirs.counterpart(base),
  };
  const both = `both sides changed ${quote(nodes.base)}`;
  if (!isComplete(cores) || SIDES.some((side) => !contains(nodes[side], cores[side])))
    return [openNodes(nodes, both)];

  const shells = mapSides(nodes, (node, version) =>
    cutAround(node, [cores[version]], version, context.indent),
  );
  const side = chooseSide(
    mapSides(shells, (shell) => ({
      text: shell.map(({ text }) => text).join("\0"),
      code: shell.map(({ code }) => code).join("\0"),
    })),
  );
  const clash = wraps.length === 1 ? clashInWrap(nodes, context) : undefined;
  if (!side || stops(clash, context)) return [openNodes(nodes, clash?.reason ?? both)];

  const [left, right] = shells[side] as [Settled, Settled];
  const above = mapSides(nodes, (node, version) =>
    node.file.text.slice(node.start, cores[version].start),
  );
  const inside = mergeCores(cores, {
    ...context,
    indent: indentAfter(context.indent, above, left.text),
  });
  const open = inside.find(isOpen);
  if (open) return [openNodes(nodes, open.reason)];
  return [noteOf("wrap"), ...noteOfGuess(clash), left, ...inside, right];
}

/** A statement that one side added around others, with the other side's edits to those. */
export function takeWithEdits(
  wrapper: Node,
  side: Side,
  wrapped: readonly Sides<Node>[],
  context: Context,
): ResultPiece[] {
  const shell = cutAround(
    wrapper,
    wrapped.map((cores) => cores[side]),
    side,
    context.indent,
  );
  const editor = otherSide(side);
  return shell.flatMap((piece, index) => {
    const cores = wrapped[index];
    if (!cores) return [piece];
    const above = mapSides(
      cores,
      ({ file, start }) => `\n${file.text.slice(lineStart(file.text, start), start)}`,
    );
    const indent = indentAfter(context.indent, above, piece.text);
    const text = shiftWithin(cores[editor], cores[editor], editor, indent);
    return [piece, { text, code: codeOf(cores[editor]), rule: "wrap" as const }];
  });
}

/** What is left of a node before, between and after some nodes within it. */
function cutAround(
  node: Node,
  cores: readonly Node[],
  version: keyof Sides<unknown>,
  indent: Indent,
): Settled[] {
  const whole = codeOf(node);
  let [at, codeAt] = [node.start, 0];
  const pieces: Settled[] = [];
  for (const core of [...cores, undefined]) {
    const found = core ? whole.indexOf(codeOf(core), codeAt) : whole.length;
    const text = shiftWithin(node, { start: at, end: core?.start ?? node.end }, version, indent);
    pieces.push({ text, code: whole.slice(codeAt, found) });
    if (core) [at, codeAt] = [core.end, found + codeOf(core).length];
  }
  return pieces;
}
