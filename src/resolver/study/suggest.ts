import { LEADING_BOM } from "../../conflict/markers";
import { parseConflicts, type ConflictHunk, type Hunk } from "../../conflict/hunks";
import { listSides, mapSides, type Side, type Sides } from "../../conflict/sides";
import type { Auto } from "../../merge/options";
import type { Results, ShownMerge } from "../../review/places";
import { decode, encode } from "../../text/encoding";
import { comparableLines } from "./locate";
import { bytesOf, resultOf, type Decisions } from "../decide/decision";
import type { Suggestion } from "../decide/insights";
import { mergeSides, mergeVersions } from "./engine";
import type { Conflict, TextFile } from "../file";

/**
 * What the merge engine makes of one conflict, as the file now stands. It merges three texts that
 * differ in this conflict alone, and takes only a clean result that leaves the rest untouched.
 */
export function suggest(
  file: TextFile,
  decisions: Decisions,
  index: number,
  level: Auto,
): Suggestion | undefined {
  const conflict = file.conflicts[index]!;
  if (!isCombinable(conflict)) return undefined;
  // Seen alone, a conflict hides what each side did elsewhere, such as a new use of a name that the
  // other side removes here. So the merge of the whole versions must come to the same text.
  const hasWhole = file.versions !== undefined && !conflict.inherited;
  const whole = hasWhole ? mergeVersions(file, level)?.hunks : undefined;
  if (hasWhole && (!whole || openAt(whole, conflict).length > 0)) return undefined;
  // The other open conflicts need a side, and only one of the two may give a text that parses.
  const others: Side[] = file.conflicts.length > 1 ? ["ours", "theirs"] : ["ours"];
  for (const side of others) {
    const { text, spans } = resultOf(file, decisions, side);
    const [before, after] = [text.slice(0, spans[index]!.start), text.slice(spans[index]!.end)];
    const texts = inContext(conflict, before, after);
    const sides = texts && mapSides(texts, (version) => encode(version, file.format));
    const merged = sides && mergeSides(sides, file.target, level);
    if (!merged?.clean) continue;
    const bom = merged.content.bom && !file.format.bom ? bomOf(texts!) : "";
    const result = bom + merged.content.text;
    const fits = result.length >= before.length + after.length;
    if (!fits || !result.startsWith(before) || !result.endsWith(after)) continue;
    const middle = result.slice(before.length, result.length - after.length);
    if (!whole || holds(whole, middle)) return { text: middle, rules: merged.rules };
  }
  return undefined;
}

/** Where a side equals the base, the driver made the conflict because the lines merge wrongly. */
export function isCombinable({ base, ours, theirs, hasRoughBase, shared }: Conflict): boolean {
  if (hasRoughBase) return false;
  // All that one side added is among the lines that Git moved out of the markers.
  if (base === "" && (shared?.above || shared?.below)) return true;
  const plain = (text: string): string => comparableLines(text).join("");
  return base !== undefined && plain(base) !== plain(ours) && plain(base) !== plain(theirs);
}

/** The base never had the lines that Git moved out of the markers. */
function inContext(conflict: Conflict, before: string, after: string): Sides<string> | undefined {
  const { above = "", below = "" } = conflict.shared ?? {};
  if (!before.endsWith(above) || !after.startsWith(below)) return undefined;
  return {
    base: before.slice(0, before.length - above.length) + conflict.base + after.slice(below.length),
    ours: before + conflict.ours + after,
    theirs: before + conflict.theirs + after,
  };
}

function bomOf(texts: Sides<string>): string {
  return listSides(texts).flatMap((text) => LEADING_BOM.exec(text) ?? [])[0] ?? "";
}

/** Two merges may place separators and spaces differently. */
function bare(text: string): string {
  return text.replace(LEADING_BOM, "").replace(/[\s,;]+/g, "");
}

/** The conflicts of a merge of the whole file that lie within this one, or around it. */
export function openAt(whole: readonly Hunk[], conflict: Conflict): ConflictHunk[] {
  const overlap = (a: string, b: string): boolean => a.includes(b) || b.includes(a);
  const [ours, theirs] = [bare(conflict.ours), bare(conflict.theirs)];
  return whole.filter(
    (hunk): hunk is ConflictHunk =>
      hunk.kind === "conflict" &&
      overlap(bare(hunk.ours), ours) &&
      overlap(bare(hunk.theirs), theirs),
  );
}

/** A clean stretch comes in several hunks where the rules that made it differ. */
function holds(whole: readonly Hunk[], text: string): boolean {
  const merged = whole.map((hunk) => (hunk.kind === "clean" ? bare(hunk.text) : "\n")).join("");
  return merged.includes(bare(text));
}

/** Suggestions that turn a file into `result`, as `review` shows a merge. */
export function suggestedMerge(
  file: TextFile,
  result: Uint8Array,
): { readonly entry: ShownMerge; readonly results: Results } {
  const { markerSize } = file;
  const entry = {
    clean: parseConflicts(decode(result)!.text, markerSize).hunks.every(
      ({ kind }) => kind === "clean",
    ),
    cleanInGit: false,
    markerSize,
    rules: mergeVersions(file, "all")?.rules ?? [],
    remark: "these were suggestions, taken in the resolver",
    stretches: [],
  };
  return { entry, results: { git: bytesOf(file, []), result } };
}
