/**
 * `git merge-file` stands in for `git merge`, whose own answer costs a throwaway repository. This
 * tells the usual files, on which the two agree, from those where they may not.
 */
import { parseConflicts, takeSide, type Hunk } from "../conflict/hunks";
import { listSides, mapSides, SIDES, winner, type Sides } from "../conflict/sides";
import type { LineResult } from "../merge/options";
import { bytesAsText } from "../text/encoding";
import { numberLines, type NumberedText } from "../text/numbered-lines";

type Lines = readonly number[];

/** `merge-file` joins two conflicts across more than three lines only if those have no letter or digit. */
const JOINING_LINES = /(?:^[^A-Za-z0-9\n]*\n){4}/m;

/** `mergedBy` is the wrapper's word for how it made `lines`. */
export function isWhatGitMergeGives(
  sides: Sides<Uint8Array>,
  lines: LineResult,
  mergedBy: string,
  markerSize: number,
): boolean {
  if (mergedBy === "exact" || mergedBy === "unchecked") return true;
  if (lines.clean && mergedBy !== "myers") return true;
  const text = bytesAsText(lines.content);
  const hunks: readonly Hunk[] = lines.clean
    ? [{ kind: "clean", text }]
    : parseConflicts(text, markerSize).hunks;
  const mayBeJoined = (hunk: Hunk): boolean =>
    hunk.kind === "conflict" && JOINING_LINES.test(hunk.ours) && JOINING_LINES.test(hunk.theirs);
  if (hunks.some(mayBeJoined)) return false;
  if (mergedBy !== "myers") return true;
  const { texts, versions } = numberLines(listSides(sides).map(bytesAsText));
  const numbered = mapSides({ base: 0, ours: 1, theirs: 2 }, (nth) => versions[nth]!);
  // Where a conflict starts and ends, and whether it is one, turns on how each repeated line is paired.
  if (!lines.clean && !SIDES.every((side) => hasOneDiff(numbered.base, numbered[side])))
    return false;
  const expected = mergeBetweenAnchors(numbered, texts);
  return (
    expected?.ours === takeSide(hunks, "ours") && expected.theirs === takeSide(hunks, "theirs")
  );
}

/** True if a side only adds and removes lines that the other version lacks. Every algorithm then agrees. */
function hasOneDiff(base: NumberedText, side: NumberedText): boolean {
  const [old, now] = [base.lines, side.lines];
  for (let at = 0, sideAt = 0; at < old.length || sideAt < now.length;) {
    if (old[at] === now[sideAt]) {
      at++;
      sideAt++;
    } else if (sideAt < now.length && base.counts[now[sideAt]!] === 0) sideAt++;
    else if (at < old.length && side.counts[old[at]!] === 0) at++;
    else return false;
  }
  return true;
}

/**
 * An anchor is a line that each version has exactly once. The histogram diff pairs such lines first,
 * where Myers' may pair repeated ones across them. So this cuts the file at the anchors, and merges
 * the pieces. It gives the text with the conflicts decided for each side, or `undefined` where the
 * outcome depends on which repeated lines a diff pairs.
 */
function mergeBetweenAnchors(
  versions: Sides<NumberedText>,
  lineTexts: readonly string[],
): { readonly ours: string; readonly theirs: string } | undefined {
  const lines = mapSides(versions, (version) => version.lines);
  const textOf = (some: Lines): string => some.map((line) => lineTexts[line]).join("");
  const merged = { ours: "", theirs: "" };
  let copied = 0;
  let from: Sides<number> = { base: 0, ours: 0, theirs: 0 };
  for (const to of [...anchorsOf(versions), mapSides(lines, ({ length }) => length)]) {
    if (!isUntouched(lines, from, to)) {
      const piece = mapSides(lines, (all, side) => all.slice(from[side], to[side]));
      const texts = mapSides(piece, textOf);
      const side = winner(texts);
      if (!side && !conflictsHoweverDiffed(piece)) return undefined;
      const kept = textOf(lines.base.slice(copied, from.base));
      merged.ours += kept + texts[side ?? "ours"];
      merged.theirs += kept + texts[side ?? "theirs"];
      copied = to.base;
    }
    from = { base: to.base + 1, ours: to.ours + 1, theirs: to.theirs + 1 };
  }
  const rest = textOf(lines.base.slice(copied));
  return { ours: merged.ours + rest, theirs: merged.theirs + rest };
}

/** Nearly every piece is, and this copies nothing. */
function isUntouched(lines: Sides<Lines>, from: Sides<number>, to: Sides<number>): boolean {
  const length = to.base - from.base;
  if (to.ours - from.ours !== length || to.theirs - from.theirs !== length) return false;
  for (let at = 0; at < length; at++) {
    const line = lines.base[from.base + at];
    if (lines.ours[from.ours + at] !== line || lines.theirs[from.theirs + at] !== line)
      return false;
  }
  return true;
}

/** Where each anchor is. A line that a side has moved is none, nor is a line that it was moved past. */
function anchorsOf(versions: Sides<NumberedText>): Sides<number>[] {
  const places = mapSides(versions, placesOfSingleLines);
  const anchors: Sides<number>[] = [];
  const furthest = { ours: -1, theirs: -1 };
  versions.base.lines.forEach((line, base) => {
    const ours = places.ours[line]!;
    const theirs = places.theirs[line]!;
    if (places.base[line]! < 0 || ours < 0 || theirs < 0) return;
    for (let last; (last = anchors.at(-1)) && (last.ours > ours || last.theirs > theirs);)
      anchors.pop();
    if (ours > furthest.ours && theirs > furthest.theirs) anchors.push({ base, ours, theirs });
    furthest.ours = Math.max(furthest.ours, ours);
    furthest.theirs = Math.max(furthest.theirs, theirs);
  });
  return anchors;
}

/** The index of each line, or -1 for one that is not there exactly once. */
function placesOfSingleLines({ lines, counts }: NumberedText): Int32Array {
  const places = new Int32Array(counts.length).fill(-1);
  for (let at = 0; at < lines.length; at++) if (counts[lines[at]!] === 1) places[lines[at]!] = at;
  return places;
}

/** True if each side makes one edit that can be read in only one way, and the two edits touch. */
function conflictsHoweverDiffed({ base, ours, theirs }: Sides<Lines>): boolean {
  const [one, other] = [soleEdit(base, ours), soleEdit(base, theirs)];
  return !!one && !!other && one.start <= other.end && other.start <= one.end;
}

/** The lines of the base that a side replaces, unless the replacement shares a line with them. */
function soleEdit(
  base: Lines,
  side: Lines,
): { readonly start: number; readonly end: number } | undefined {
  let [start, end, sideEnd] = [0, base.length, side.length];
  while (start < end && start < sideEnd && base[start] === side[start]) start++;
  while (start < end && start < sideEnd && base[end - 1] === side[sideEnd - 1])
    [end, sideEnd] = [end - 1, sideEnd - 1];
  const replaced = new Set(base.slice(start, end));
  return side.slice(start, sideEnd).some((line) => replaced.has(line)) ? undefined : { start, end };
}
