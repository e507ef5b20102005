/**
 * A new entry must stay under the lines that its side put it under. This holds also where the outline
 * misread the file, as when a release is called `Sprint 12`, or a line in bold stands for a heading.
 */
import { mapSides, SIDES, type Sides } from "../../../conflict/sides";
import { groupBy } from "../../../multimap";
import { isCode, isLikeHeading, wordingOf, type Piece } from "./outline";

/** A category is a heading within a release. A caption is any other line that heads what follows. */
interface Line {
  readonly wording: string;
  readonly role: "release" | "category" | "caption" | "entry";
}

/** Any line but the title of a release. */
interface Entry {
  readonly wording: string;
  /** The nearest line above it that may name a release, and the nearest that heads anything. */
  readonly under: readonly (string | undefined)[];
}

/** Says what is wrong with a result of our own. Git's clean merges are not held to this guess. */
export function misplacedEntry(result: Piece, files: Sides<Piece>): string | undefined {
  const [merged, lines] = [linesOf(result), mapSides(files, linesOf)];
  const uses = mapSides(lines, byWording);
  // `Sprint 12` is written once. `Fixes` is written again for each release, or by both sides.
  const isWrittenOnce = (wording: string): boolean => {
    const { base, ours, theirs } = mapSides(uses, (use) => use.get(wording)?.length ?? 0);
    return ours + theirs - base <= 1;
  };
  const entriesOf = (all: readonly Line[]): Entry[] =>
    entriesIn(all, isWrittenOnce, (wording) => !uses.base.has(wording));
  const copies = byWording(entriesOf(merged));
  const kept = byWording(merged);
  const old = new Set(entriesOf(lines.base).map(identityOf));
  for (const side of SIDES) {
    for (const entry of entriesOf(lines[side])) {
      if (old.has(identityOf(entry))) continue;
      // A heading that is gone was reworded by the other side, and the entry follows it.
      const strangers = (copies.get(entry.wording) ?? []).map(({ under }) =>
        under.find((line, index) => {
          const own = entry.under[index];
          return line !== undefined && line !== own && (own === undefined || kept.has(own));
        }),
      );
      if (strangers[0] && strangers.every(Boolean))
        return `an entry of ${side} would end up under \`${strangers[0]}\``;
    }
  }
  return undefined;
}

function byWording<T extends { readonly wording: string }>(all: readonly T[]): Map<string, T[]> {
  return groupBy(all, ({ wording }) => wording);
}

function identityOf({ wording, under }: Entry): string {
  return [wording, ...under].join("\n");
}

type Test = (wording: string) => boolean;

function entriesIn(lines: readonly Line[], isWrittenOnce: Test, isNew: Test): Entry[] {
  let title: string | undefined;
  let nearest: string | undefined;
  return lines.flatMap(({ wording, role }, index) => {
    if (role === "entry") return [{ wording, under: [title, nearest] }];
    const entry = { wording, under: [title] };
    nearest = wording;
    if (role === "category" || (role === "caption" && !isWrittenOnce(wording))) return [entry];
    // In the first release to have `Fixes`, that is written once too, but right below a new title.
    const isSubtitle = role === "caption" && lines[index - 1]?.wording === title && isNew(title!);
    title = wording;
    return isSubtitle ? [entry] : [];
  });
}

function linesOf(file: Piece): Line[] {
  const pieces = inReadingOrder(file).filter(({ form }) => form !== "link");
  const heads = findHeads(pieces);
  let release: Piece | undefined;
  return pieces.map((piece, index) => {
    const wording = wordingOf(piece.head);
    if (!heads[index]) return { wording, role: "entry" };
    if (piece.form === "release") release = piece;
    const isCategory = piece.form === "heading" && release && piece.depth > release.depth;
    return { wording, role: piece === release ? "release" : isCategory ? "category" : "caption" };
  });
}

/** What is nested in an item moves with it. */
function inReadingOrder({ children }: Piece): Piece[] {
  return children.flatMap((child) =>
    child.form === "item" ? [child] : [child, ...inReadingOrder(child)],
  );
}

/** Headings, and text that introduces what follows it. */
function findHeads(pieces: readonly Piece[]): boolean[] {
  const heads: boolean[] = pieces.map(({ form }) => form === "release" || form === "heading");
  for (let index = pieces.length - 2; index >= 0; index--) {
    const [piece, next] = [pieces[index]!, pieces[index + 1]!];
    if (piece.form !== "paragraph" || isCode(piece) || isCode(next)) continue;
    heads[index] =
      next.form === "item" ||
      (next.form === "paragraph" && heads[index + 1]!) ||
      isLikeHeading(piece);
  }
  return heads;
}
