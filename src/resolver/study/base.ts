/**
 * Markers in Git's `merge` style have no base, and Git has reshaped them: it trims the lines that
 * both sides share, splits a conflict at such lines, and joins conflicts that are close. So the
 * index's versions are merged again, and a conflict gets its base from one with the same sides.
 */
import type { Hunk } from "../../conflict/hunks";
import { mapSides, type Sides } from "../../conflict/sides";
import { groupBy } from "../../multimap";
import { splitLines, withLineEnds } from "../../text/lines";
import { mergeVersions, type Level } from "./engine";
import type { Conflict, TextFile } from "../file";
import { comparableLines } from "./locate";
import { roughBaseFinder } from "./rough-base";

/** Git joins conflicts across this many lines, or across lines without a letter or digit. */
const JOINED_GAP = 3;
/** Besides a whole chain of close conflicts, its parts are tried up to this length. */
const LONGEST_PART = 8;

/** The line merge explains Git's markers, and the other two the driver's. */
const LEVELS: readonly Level[] = ["lines", "safe", "all"];

export function withBases(file: TextFile, levels: readonly Level[] = LEVELS): TextFile {
  const groups = groupBy(
    file.conflicts.filter(({ inherited }) => !inherited),
    (conflict) => trimmed(conflict).key,
  );
  const found = new Map<Conflict, Sides<string>>();
  for (const level of levels) {
    if (groups.size === 0) break;
    const originals = groupBy(
      candidates(mergeVersions(file, level)?.hunks ?? []),
      (original) => trimmed(original).key,
    );
    for (const [key, conflicts] of groups) {
      const matches = originals.get(key) ?? [];
      const alike = matches.every(({ base }) => base === matches[0]!.base);
      // Conflicts that look the same are told apart by their order, but only if all are still there.
      if (matches.length < conflicts.length || (matches.length > conflicts.length && !alike))
        continue;
      conflicts.forEach((conflict, index) => found.set(conflict, matches[index]!));
      groups.delete(key);
    }
  }
  let findRough: ReturnType<typeof roughBaseFinder> | undefined;
  const conflicts = file.conflicts.map((marked, index): Conflict => {
    const original = found.get(marked);
    const conflict = original ? withBase(marked, original, file) : marked;
    if (conflict.base !== undefined || conflict.inherited || !file.versions) return conflict;
    const rough = (findRough ??= roughBaseFinder(file))(index);
    if (rough === undefined) return conflict;
    return { ...conflict, base: withLineEnds(rough, file.lineEnd), hasRoughBase: true };
  });
  return { ...file, conflicts };
}

function withBase(conflict: Conflict, original: Sides<string>, file: TextFile): Conflict {
  const base = conflict.base ?? withLineEnds(original.base, file.lineEnd);
  const [own, full] = [trimmed(conflict), trimmed(original)];
  if (own.above !== "" || own.below !== "") {
    // Git did not trim this one, so it has the original's base only if it has all of its lines.
    return own.above === full.above && own.below === full.below ? { ...conflict, base } : conflict;
  }
  const [above, below] = [full.above, full.below].map((text) => withLineEnds(text, file.lineEnd));
  return { ...conflict, base, shared: { above: above!, below: below! } };
}

/** Each conflict, and each run of conflicts that Git may have joined. */
function candidates(hunks: readonly Hunk[]): Sides<string>[] {
  const conflicts: Sides<string>[] = [];
  const gaps = [""];
  for (const hunk of hunks) {
    if (hunk.kind === "clean") gaps[conflicts.length] += hunk.text;
    else {
      conflicts.push({ ...hunk, base: hunk.base ?? "" });
      gaps.push("");
    }
  }
  const runs = new Map<string, Sides<string>>();
  const addRun = (first: number, last: number): void => {
    const run = conflicts.slice(first, last + 1);
    const join = (_: string, side: keyof Sides<string>): string =>
      run.map((part, at) => (at > 0 ? gaps[first + at] : "") + part[side]).join("");
    runs.set(`${first} ${last}`, mapSides(run[0]!, join));
  };
  const isShort = (gap: string): boolean => splitLines(gap).length <= JOINED_GAP;
  for (const joins of [isShort, (gap: string) => isShort(gap) || !/[a-z\d]/i.test(gap)]) {
    for (let first = 0, last = 0; last < conflicts.length; last++) {
      if (!joins(gaps[last]!)) first = last;
      for (let from = Math.max(first, last - LONGEST_PART + 1); from <= last; from++)
        if (!runs.has(`${from} ${last}`)) addRun(from, last);
      if (last + 1 === conflicts.length || !joins(gaps[last + 1]!)) addRun(first, last);
    }
  }
  return [...runs.values()];
}

interface Trimmed {
  /** The same for two conflicts that differ only in shared outer lines, line ends or a BOM. */
  readonly key: string;
  readonly above: string;
  readonly below: string;
}

function trimmed(conflict: Omit<Sides<string>, "base">): Trimmed {
  const [ours, theirs] = [comparableLines(conflict.ours), comparableLines(conflict.theirs)];
  const shortest = Math.min(ours.length, theirs.length);
  let [head, tail] = [0, 0];
  while (head < shortest && ours[head] === theirs[head]) head++;
  while (head + tail < shortest && ours.at(-1 - tail) === theirs.at(-1 - tail)) tail++;
  const core = (lines: string[]): string => lines.slice(head, lines.length - tail).join("");
  return {
    key: `${core(ours)}\0${core(theirs)}`,
    above: ours.slice(0, head).join(""),
    below: ours.slice(ours.length - tail).join(""),
  };
}
