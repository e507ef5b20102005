/** Turns merged entries into hunks. */
import { takeSide, type Hunk } from "../../../conflict/hunks";
import { listSides, mapSides, preferChanged, type Sides } from "../../../conflict/sides";
import { endsLine, splitLines, withoutLineEnd } from "../../../text/lines";
import type { Combined, MergeInput } from "../../merger";
import type { MergeRule } from "../../rules";
import { mergeLines } from "../../sequence";

export function clean(text: string, rule?: MergeRule): Hunk {
  return rule ? { kind: "clean", text, rules: [rule] } : { kind: "clean", text };
}

export function isClean(hunks: readonly Hunk[]): boolean {
  return hunks.every(({ kind }) => kind === "clean");
}

/** The text that comes of taking either side of each conflict. */
export function resultsOf(hunks: readonly Hunk[]): string[] {
  return [...new Set([takeSide(hunks, "ours"), takeSide(hunks, "theirs")])];
}

export function withReason(hunks: readonly Hunk[], reason: string): Hunk[] {
  return hunks.map((hunk) => (hunk.kind === "clean" ? hunk : { ...hunk, reason }));
}

/** One conflict over all the lines in which the sides differ, even if they would merge. */
export function wholeConflict(texts: Sides<string>, reason: string): Hunk[] {
  const lines = mapSides(texts, splitLines);
  const shortest = Math.min(...listSides(lines).map(({ length }) => length));
  const agree = (index: number): boolean =>
    listSides(lines).every((side) => side.at(index) === lines.base.at(index));
  let [head, tail] = [0, 0];
  while (head < shortest && agree(head)) head++;
  while (head + tail < shortest && agree(-1 - tail)) tail++;
  const middle = mapSides(lines, (side) => side.slice(head, side.length - tail).join(""));
  return [
    clean(lines.base.slice(0, head).join("")),
    { kind: "conflict", ...middle, reason },
    clean(lines.base.slice(lines.base.length - tail).join("")),
  ];
}

/** The conflicts of the line merge, if it has any. */
export function narrowConflict(texts: Sides<string>, reason: string): Hunk[] {
  const hunks = mergeLines(texts);
  return isClean(hunks) ? wholeConflict(texts, reason) : withReason(hunks, reason);
}

/** So that a last line can have another put after it. `combinedOf` takes the line end off again. */
export function withLastLineEnded({ texts, lineEnd }: MergeInput): Sides<string> {
  return mapSides(texts, (text) => (text === "" || endsLine(text) ? text : text + lineEnd));
}

/** `rule` counts as applied even if no line is left to show it, as where both sides only removed. */
export function combinedOf(
  hunks: readonly Hunk[],
  { texts }: MergeInput,
  rule: MergeRule,
): Combined {
  const joined: Hunk[] = [];
  for (const hunk of hunks) {
    const last = joined.at(-1);
    if (hunk.kind === "clean" && hunk.text === "") continue;
    if (
      hunk.kind === "clean" &&
      last?.kind === "clean" &&
      String(last.rules) === String(hunk.rules)
    )
      joined[joined.length - 1] = { ...last, text: last.text + hunk.text };
    else joined.push(hunk);
  }
  const isEnded = preferChanged(mapSides(texts, (text) => text === "" || endsLine(text)));
  if (!isEnded && joined.length > 0) joined.push(withoutLastLineEnd(joined.pop()!));
  const rules = new Set(joined.flatMap((hunk) => (hunk.kind === "clean" && hunk.rules) || []));
  return { hunks: joined, rules: rules.size > 0 ? ([...rules] as MergeRule[]) : [rule] };
}

function withoutLastLineEnd(hunk: Hunk): Hunk {
  if (hunk.kind === "clean") return { ...hunk, text: withoutLineEnd(hunk.text) };
  return { ...hunk, ...mapSides({ ...hunk, base: hunk.base ?? "" }, withoutLineEnd) };
}
