/** The places where the driver's result differs from Git's. */
import { diffArrays } from "diff";
import { parseConflicts } from "../conflict/hunks";
import { decode } from "../text/encoding";
import { splitLines } from "../text/lines";
import type { Entry, Versions } from "./entry";

/** A merge of one file, from the record or from a commit. */
export type ShownMerge = Pick<
  Entry,
  "clean" | "cleanInGit" | "markerSize" | "rules" | "remark" | "stretches"
>;

export type Results = Pick<Versions, "git" | "result">;

export interface Place {
  /** Where it starts in the result, from 1. */
  readonly line: number;
  /** Whole lines, with the markers of any conflict. */
  readonly git: string;
  readonly result: string;
  readonly rules: readonly string[];
  /** A few unchanged lines on either side. */
  readonly before: string;
  readonly after: string;
}

const CONTEXT_LINES = 3;
/** Past this many differing lines the diff would take minutes, and the file is shown as one place. */
const MOST_EDITS = 5000;

/** A run of units in each version. */
interface Difference {
  readonly gitStart: number;
  gitEnd: number;
  readonly start: number;
  end: number;
}

/** Empty for a binary file. */
export function placesOf(entry: ShownMerge, versions: Results): Place[] {
  const git = unitsOf(versions.git, entry.cleanInGit, entry.markerSize);
  const result = unitsOf(versions.result, entry.clean, entry.markerSize);
  if (!git || !result) return [];
  const rulesByUnit = entry.stretches.flatMap(({ lines, rules }) =>
    Array.from({ length: lines }, () => rules ?? []),
  );
  let [line, counted, shown] = [1, 0, 0];
  const differences = differencesOf(git, result);
  return differences.map(({ gitStart, gitEnd, start, end }, index) => {
    line += splitLines(result.slice(counted, start).join("")).length;
    counted = start;
    const own = [...new Set(rulesByUnit.slice(start, end).flat())];
    const contextStart = Math.min(Math.max(start - CONTEXT_LINES, shown), start);
    const contextEnd = Math.min(end + CONTEXT_LINES, differences[index + 1]?.start ?? Infinity);
    shown = contextEnd;
    return {
      line,
      git: git.slice(gitStart, gitEnd).join(""),
      result: result.slice(start, end).join(""),
      rules: own.length > 0 ? own : entry.rules,
      before: splitLines(result.slice(contextStart, start).join("")).slice(-CONTEXT_LINES).join(""),
      after: splitLines(result.slice(end, contextEnd).join("")).slice(0, CONTEXT_LINES).join(""),
    };
  });
}

/** A unit is a line or a whole conflict block, so that a place never shows half a conflict. */
function unitsOf(content: Uint8Array, clean: boolean, markerSize: number): string[] | undefined {
  const text = decode(content)?.text;
  if (text === undefined) return undefined;
  if (clean) return splitLines(text);
  return parseConflicts(text, markerSize).hunks.flatMap((hunk) =>
    hunk.kind === "clean" ? splitLines(hunk.text) : [hunk.text],
  );
}

function differencesOf(git: string[], result: string[]): Difference[] {
  const changes = diffArrays(git, result, { maxEditLength: MOST_EDITS });
  if (!changes) return [{ gitStart: 0, gitEnd: git.length, start: 0, end: result.length }];
  const differences: Difference[] = [];
  let [gitAt, at] = [0, 0];
  let open: Difference | undefined;
  for (const { added, removed, count } of changes) {
    if (!added && !removed) open = undefined;
    else if (!open)
      differences.push((open = { gitStart: gitAt, gitEnd: gitAt, start: at, end: at }));
    if (!added) gitAt += count;
    if (!removed) at += count;
    if (open) [open.gitEnd, open.end] = [gitAt, at];
  }
  return joinHalves(differences);
}

/**
 * Git moves the lines that both sides share out of a conflict, so the lines that replace it may
 * come just after those. Such lines belong to the conflict's place.
 */
function joinHalves(differences: readonly Difference[]): Difference[] {
  const joined: Difference[] = [];
  const isOneSided = (one: Difference): boolean =>
    one.gitStart === one.gitEnd || one.start === one.end;
  for (const next of differences) {
    const last = joined.at(-1);
    if (last && next.start - last.end <= CONTEXT_LINES && (isOneSided(last) || isOneSided(next)))
      [last.gitEnd, last.end] = [next.gitEnd, next.end];
    else joined.push(next);
  }
  return joined;
}
