import type { Hunk } from "../../conflict/hunks";
import { mapSides, type Side, type Sides } from "../../conflict/sides";
import type { Tree } from "../../syntax/tree";
import type { Span } from "../../text/lines";

/** A stretch of the result, and what each version has in its place. */
export interface Stretch extends Sides<string> {
  /** Absent for a conflict. */
  readonly merged: string | undefined;
  /** The rule that decided it. */
  readonly rule?: string | undefined;
}

/** Pieces that must come out as one node of this type when the result is parsed. */
export interface Group {
  readonly type: string | undefined;
  readonly pieces: readonly Piece[];
}

export type Piece = Stretch | Group;

export const NO_TEXT: Sides<string> = { base: "", ours: "", theirs: "" };

export function decided(sides: Sides<string>, merged: string, rule?: string): Stretch {
  return { base: sides.base, ours: sides.ours, theirs: sides.theirs, merged, rule };
}

export function conflict({ base, ours, theirs }: Sides<string>): Stretch {
  return { base, ours, theirs, merged: undefined };
}

export function stretchOf(hunk: Hunk, rule?: string): Stretch {
  if (hunk.kind === "conflict") return conflict({ ...hunk, base: hunk.base ?? "" });
  return decided(
    mapSides(NO_TEXT, () => hunk.text),
    hunk.text,
    rule,
  );
}

/** A node's span is known only if no version has it stretched over decorators, or trimmed. */
export function nodeOf(trees: readonly Tree[], pieces: readonly Piece[]): Piece {
  const exact = trees.every(
    ({ node, start, end, parent }) =>
      parent && node.start === start && node.end === end && node.type !== "JSXText",
  );
  return { type: exact ? trees[0]!.node.type : undefined, pieces };
}

/** How much is left to decide; 0 if nothing. */
export function openSize(pieces: readonly Piece[]): number {
  let size = 0;
  for (const piece of pieces) {
    if ("pieces" in piece) size += openSize(piece.pieces);
    else if (piece.merged === undefined) size += 1 + piece.ours.length + piece.theirs.length;
  }
  return size;
}

export function stretchesOf(pieces: readonly Piece[], into: Stretch[] = []): Stretch[] {
  for (const piece of pieces) {
    if ("pieces" in piece) stretchesOf(piece.pieces, into);
    else into.push(piece);
  }
  return into;
}

export interface ExpectedNode extends Span {
  readonly type: string;
}

/** The text with each conflict given to one side, and the nodes that it must then have. */
export function spell(
  pieces: readonly Piece[],
  side: Side,
): { readonly text: string; readonly nodes: readonly ExpectedNode[] } {
  let text = "";
  const nodes: ExpectedNode[] = [];
  const add = (piece: Piece): boolean => {
    if (!("pieces" in piece)) {
      text += piece.merged ?? piece[side];
      return piece.merged !== undefined;
    }
    const start = text.length;
    const clean = piece.pieces.map(add).every(Boolean);
    if (clean && piece.type) nodes.push({ type: piece.type, start, end: text.length });
    return clean;
  };
  pieces.forEach(add);
  return { text, nodes };
}
