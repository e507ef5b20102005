/**
 * A new line must stay under the lines that its side put it under. This holds also where the outline
 * misread the file, as when a release is called `Sprint 12`, or a line in bold stands for a heading.
 */
import { mapSides, SIDES, type Sides } from "../../../conflict/sides";
import { groupBy } from "../../../multimap";
import {
  inReadingOrder,
  isCode,
  isLikeHeading,
  parentsIn,
  wordingOf,
  type Outlined,
} from "./outline";

/** A category is a heading within a release. A caption is any other line that heads what follows. */
interface Line {
  readonly piece: Outlined;
  readonly wording: string;
  readonly role: "release" | "category" | "caption" | "entry";
  /** Of a heading: the one of a higher level above it. */
  readonly parent: string | undefined;
}

/** What a line stands under. A field is absent where the line may stand under anything. */
interface Place {
  readonly wording: string;
  readonly under: Readonly<Partial<Record<(typeof RELATIONS)[number], string | undefined>>>;
}

/**
 * `title` is the nearest line that may name a release, and `caption` the nearest that heads anything.
 * `previous` is the entry that a paragraph or a block of code goes on with.
 */
const RELATIONS = ["parent", "title", "caption", "previous"] as const;
const TOP = "the top of the file";

/** Says what is wrong with a result of our own. Git's clean merges are not held to this guess. */
export function misplacedLine(result: Outlined, files: Sides<Outlined>): string | undefined {
  const [merged, lines] = [linesOf(result), mapSides(files, linesOf)];
  const uses = mapSides(lines, byWording);
  // `Sprint 12` is written once. `Fixes` is written again for each release, or by both sides.
  const isWrittenOnce = (wording: string): boolean => {
    const { base, ours, theirs } = mapSides(uses, (use) => use.get(wording)?.length ?? 0);
    return ours + theirs - base <= 1;
  };
  const placesOf = (all: readonly Line[]): Place[] =>
    placesIn(all, isWrittenOnce, (wording) => !uses.base.has(wording));
  const copies = byWording(placesOf(merged));
  const old = new Set(placesOf(lines.base).map((place) => JSON.stringify(place)));
  for (const side of SIDES) {
    for (const place of placesOf(lines[side])) {
      if (old.has(JSON.stringify(place))) continue;
      const strangers = (copies.get(place.wording) ?? []).map(({ under }) => {
        const broken = RELATIONS.find((relation) => {
          const [own, now] = [place.under[relation], under[relation]];
          if (own === undefined || own === now) return false;
          // A line follows its heading where the other side reworded that.
          const isReworded = !copies.has(own) && now !== undefined && !uses[side].has(now);
          return relation === "previous" || !isReworded;
        });
        return broken && (under[broken] ?? "another entry");
      });
      if (strangers[0] && strangers.every(Boolean))
        return `a line of ${side} would end up under \`${strangers[0].slice(0, 60)}\``;
    }
  }
  return undefined;
}

function byWording<T extends { readonly wording: string }>(all: readonly T[]): Map<string, T[]> {
  return groupBy(all, ({ wording }) => wording);
}

type Test = (wording: string) => boolean;

function placesIn(lines: readonly Line[], isWrittenOnce: Test, isNew: Test): Place[] {
  let [title, caption] = [TOP, TOP];
  return lines.map(({ piece, wording, role, parent }, index): Place => {
    const above = lines[index - 1];
    const isTitle = role === "release" || (role === "caption" && isWrittenOnce(wording));
    // In the first release to have `Fixes`, that is written once too, but right below a new title.
    const isSubtitle = role === "caption" && above?.wording === title && isNew(title);
    const goesOn =
      piece.form === "paragraph" &&
      !/^[*_]{2}/.test(wording) &&
      above !== undefined &&
      (isCode(piece) || (above.parent === undefined && isNew(above.wording)));
    const under = {
      parent,
      title: !isTitle || isSubtitle ? title : undefined,
      caption: role === "entry" ? caption : undefined,
      previous: goesOn ? above.wording : undefined,
    };
    if (isTitle) title = wording;
    if (role !== "entry") caption = wording;
    return { wording, under };
  });
}

function linesOf(file: Outlined): Line[] {
  const pieces = inReadingOrder(file).filter(({ form }) => form !== "link");
  const [heads, parents] = [findHeads(pieces), parentsIn(file)];
  let release: Outlined | undefined;
  return pieces.map((piece, index) => {
    if (piece.form === "release") release = piece;
    const isCategory = piece.form === "heading" && release && piece.depth > release.depth;
    const role = piece === release ? "release" : isCategory ? "category" : "caption";
    return {
      piece,
      wording: wordingOf(piece.head),
      role: heads[index] ? role : "entry",
      parent: parents.has(piece) ? wordingOf(parents.get(piece)?.head ?? TOP) : undefined,
    };
  });
}

/** Headings, and text that introduces what follows it. */
function findHeads(pieces: readonly Outlined[]): boolean[] {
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
