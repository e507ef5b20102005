/** `--auto`: what the driver would have made of a file, with the edits since then kept. */
import { LEADING_BOM } from "../../conflict/markers";
import { takeSide, openSize } from "../../conflict/hunks";
import { mapSides, SIDES, type Side, type Sides } from "../../conflict/sides";
import { HISTORY_RULE } from "../../merge/history/history";
import type { Auto } from "../../merge/options";
import { decode, encode, type Decoded } from "../../text/encoding";
import { withLineEnds } from "../../text/lines";
import { withBases } from "./base";
import { resultOf, type Decision } from "../decide/decision";
import { historyOf, mergeSides, mergeVersions, type Merged } from "./engine";
import type { TextFile } from "../file";
import { findProblems } from "./problems";
import { isCombinable, suggest } from "./suggest";

/** Each conflict that is merged alone costs a merge of the whole file. In characters, for them all. */
const MOST_WORK = 4 * 1024 * 1024;
const MOST_MERGED_ALONE = 200;

export interface Combined extends Decoded {
  /** Names the commits, where history gave the base. */
  readonly remark?: string | undefined;
}

/** The file's new content; `undefined` if nothing is gained. */
export function resolveAutomatically(plain: TextFile, level: Auto): Combined | undefined {
  if (plain.conflicts.length === 0 || plain.malformed.length > 0) return undefined;
  const whole = mergeVersions(plain, level);
  if (whole?.rules.includes(HISTORY_RULE)) {
    const content = isUntouched(plain)
      ? contentOf(whole, plain.versions!, plain, level)
      : withEditsOnDisk(whole, plain);
    return content && { ...content, remark: whole.remark };
  }
  if (whole && isUntouched(plain)) return contentOf(whole, plain.versions!, plain, level);

  const file = withBases(plain);
  const sides = !file.versions || whole?.clean ? sidesOnDisk(file) : undefined;
  const merged = sides && mergeSides(sides, file.target, level);
  const content = (merged && contentOf(merged, sides, file, level)) ?? oneByOne(file, level);
  if (!content) return undefined;
  return addsProblems(content, file) ? undefined : content;
}

/** Nobody has edited the file since Git's line merge, so the index's versions say it all. */
export function isUntouched(file: TextFile): boolean {
  if (file.conflicts.some(({ inherited }) => inherited)) return false;
  const merged = mergeVersions(file, "lines") ?? mergeVersions(file, "off");
  // Markers move a BOM, and add a line end to a last line that has none.
  const plain = (text = ""): string =>
    withLineEnds(text, "\n").replace(LEADING_BOM, "").replace(/\n$/, "");
  return [
    (side: Side) => merged && takeSide(merged.hunks, side),
    (side: Side) => decode(file.versions![side])?.text,
  ].some((expected) =>
    (["ours", "theirs"] as const).every(
      (side) => plain(resultOf(file, [], side).text) === plain(expected(side)),
    ),
  );
}

/**
 * The markers give only Git's base, so the edits made by hand are carried over to the result from
 * history. They must give the same text whichever side is taken in the conflicts that are left.
 */
function withEditsOnDisk({ content, clean }: Merged, file: TextFile): Decoded | undefined {
  const byGit = mergeVersions(file, "lines");
  if (!clean || !byGit || file.conflicts.some(({ inherited }) => inherited)) return undefined;
  const [one, other] = SIDES.map((side) => {
    const ours = resultOf(file, [], side).text;
    const texts = { base: takeSide(byGit.hunks, side), ours, theirs: content.text };
    const sides = mapSides(texts, (text) => encode(text, file.format));
    const merged = mergeSides(sides, file.target, "lines");
    return merged?.clean ? merged.content : undefined;
  });
  return one && one.text === other?.text && !addsProblems(one, file) ? one : undefined;
}

/** The three versions as the markers give them. Each has the edits that were made by hand. */
function sidesOnDisk(file: TextFile): Sides<Uint8Array> | undefined {
  if (!file.conflicts.every(isCombinable)) return undefined;
  let base = "";
  for (const [index, text] of file.between.entries()) {
    const below = file.conflicts[index - 1]?.shared?.below ?? "";
    const above = file.conflicts[index]?.shared?.above ?? "";
    const fits = text.length >= below.length + above.length;
    if (!fits || !text.startsWith(below) || !text.endsWith(above)) return undefined;
    base +=
      text.slice(below.length, text.length - above.length) + (file.conflicts[index]?.base ?? "");
  }
  const [ours, theirs] = [resultOf(file, [], "ours").text, resultOf(file, [], "theirs").text];
  return mapSides({ base, ours, theirs }, (text) => encode(text, file.format));
}

/** What stays open gets markers like those that the file had. */
function contentOf(
  { content, hunks, clean, rules }: Merged,
  sides: Sides<Uint8Array>,
  file: TextFile,
  level: Auto,
): Decoded | undefined {
  if (clean) return content;
  if (rules.length === 0 || openSize(hunks) >= openSize(file.conflicts)) return undefined;
  const { labels, text } = file.conflicts[0]!;
  const style = /^\|{7}/m.test(text) ? "diff3" : "merge";
  const markers = { size: file.markerSize, style, labels } as const;
  return mergeSides(sides, file.target, level, markers, historyOf(file.target))?.content;
}

function oneByOne(file: TextFile, level: Auto): Decoded | undefined {
  const size = resultOf(file, []).text.length;
  const allowed = Math.min(MOST_MERGED_ALONE, Math.ceil(MOST_WORK / size));
  const decisions: (Decision | undefined)[] = [];
  for (let index = 0; index < Math.min(allowed, file.conflicts.length); index++) {
    const suggestion = suggest(file, decisions, index, level);
    decisions[index] = suggestion && { kind: "suggestion", text: suggestion.text };
  }
  if (!decisions.some(Boolean)) return undefined;
  return { ...file.format, text: resultOf(file, decisions).text };
}

/** Parts that are sound alone may clash. A result with markers is checked when it is finished. */
function addsProblems(content: Decoded, file: TextFile): boolean {
  const problems = findProblems(content, file);
  return problems.length > 0 && problems.every(({ kind }) => kind !== "marker");
}
