/** Merges the pieces of a changelog that both sides changed, from the file down. */
import type { Hunk } from "../../../conflict/hunks";
import {
  isComplete,
  listSides,
  mapSides,
  winner,
  type Side,
  type Sides,
} from "../../../conflict/sides";
import type { LineEnd } from "../../../text/lines";
import { mergeLines } from "../../sequence";
import { clean, removalConflict, standingVersion, wholeConflict, withReason } from "../parts/hunks";
import { slotsByKey, type ListRules, type Slot } from "../parts/slots";
import { isCode, isLikeHeading, releasesOf, type Piece } from "./outline";
import { orderLike } from "./order";
import { contestedSections, type Contested } from "./released";

interface Context extends ListRules<Piece> {
  readonly contested: Contested | undefined;
}

const CONTESTED_KEY = "contested";

/** What is under no heading must stay above the headings, and the links below them all. */
const RANKS: Readonly<Record<Piece["form"], number>> = {
  file: 0,
  paragraph: 1,
  item: 1,
  heading: 2,
  release: 3,
  link: 4,
};

function rankOf(piece: Piece): number {
  // Under a line in bold, the other side's entry would seem to belong to it.
  return isLikeHeading(piece) ? (RANKS.item + RANKS.heading) / 2 : RANKS[piece.form];
}

export function mergeFiles(files: Sides<Piece>, lineEnd: LineEnd): Hunk[] {
  const contested = contestedSections(files);
  const fused = contested ? mapSides(files, (file) => fuse(file, contested, files.base)) : files;
  if (!isComplete(fused))
    return wholeConflict(
      mapSides(files, ({ text }) => text),
      contested!.reason,
    );
  const [longest] = listSides(files)
    .map(releasesOf)
    .sort((a, b) => b.length - a.length);
  const compare = orderLike(longest!.map(({ release }) => release!));
  return mergePieces(fused, {
    contested,
    firstOf: (ours, theirs, usual) => firstOf(ours, theirs, usual, compare),
    usualGap: (previous, { form }) =>
      form === previous.form && (form === "item" || form === "link") ? "" : lineEnd,
  });
}

function firstOf(
  ours: Piece,
  theirs: Piece,
  usual: Side,
  compare: ReturnType<typeof orderLike>,
): Side | undefined {
  // A block of code belongs to the text above it, and two of them cannot both stand there.
  const [ourCode, theirCode] = [isCode(ours), isCode(theirs)];
  if (ourCode && theirCode) return undefined;
  if (ourCode || theirCode) return ourCode ? "ours" : "theirs";
  const rank = rankOf(ours) - rankOf(theirs);
  if (rank !== 0) return rank < 0 ? "ours" : "theirs";
  // Below `### A`, `#### B` would become a part of it.
  if (ours.form === "heading" && ours.depth !== theirs.depth)
    return ours.depth > theirs.depth ? "ours" : "theirs";
  if (!ours.release || !theirs.release) return usual;
  const order = compare(ours.release, theirs.release);
  if (order !== 0) return order > 0 ? "ours" : "theirs";
  // Two packages, or two titles of one day, have no order to get wrong.
  const isTie =
    ours.release.name !== theirs.release.name ||
    (ours.release.date !== undefined && ours.release.date === theirs.release.date);
  return isTie || ours.form === "link" ? "ours" : undefined;
}

/** Makes one piece of the contested sections. `undefined` if an older section stands between them. */
function fuse(file: Piece, { keys }: Contested, base: Piece): Piece | undefined {
  const isContested = ({ key }: Piece): boolean => keys.has(key);
  const [from, last] = [
    file.children.findIndex(isContested),
    file.children.findLastIndex(isContested),
  ];
  const [first, ...others] = file.children.slice(from, last + 1);
  if (!first) return file;
  if (
    others.some(
      (piece) => !isContested(piece) && base.children.some(({ key }) => key === piece.key),
    )
  )
    return undefined;
  const text = first.text + others.map((piece) => piece.gap + piece.text).join("");
  const fused = { ...first, key: CONTESTED_KEY, text, head: text, children: [] };
  return { ...file, children: file.children.toSpliced(from, last + 1 - from, fused) };
}

function mergePieces(pieces: Sides<Piece>, context: Context): Hunk[] {
  const { label } = pieces.ours;
  const slots = slotsByKey(
    mapSides(pieces, ({ children }) => children),
    context,
  );
  const headSide = winner(mapSides(pieces, ({ head }) => head));
  if ("reason" in slots || !headSide)
    return withReason(
      mergeLines(mapSides(pieces, ({ text }) => text)),
      "reason" in slots ? slots.reason : `both sides changed ${label}`,
    );
  return [clean(pieces[headSide].head), ...slots.flatMap((slot) => mergeSlot(slot, context))];
}

function mergeSlot(slot: Slot<Piece>, context: Context): Hunk[] {
  const { versions, part, gap } = slot;
  const standing = standingVersion(slot);
  if (standing)
    return [
      clean(gap + standing.text, standing.text === versions.base?.text ? undefined : "changelog"),
    ];
  if (!versions.ours || !versions.theirs) return [removalConflict(slot)];
  if (part.key === CONTESTED_KEY)
    return [
      clean(gap),
      ...wholeConflict(
        mapSides(versions, (piece) => piece?.text ?? ""),
        context.contested!.reason,
      ),
    ];
  // Where both sides added a heading, the entries under it are merged as additions to an empty one.
  const head = part.form === "link" || part.form === "release" ? "" : versions.theirs.head;
  const base = versions.base ?? { ...part, head, text: "", children: [] };
  return [
    clean(gap),
    ...mergePieces({ base, ours: versions.ours, theirs: versions.theirs }, context),
  ];
}
