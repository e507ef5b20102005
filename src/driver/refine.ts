/** The driver's work on one file, after the wrapper has made Git's own merge. */
import { unlinkSync, writeFileSync } from "node:fs";
import { posix } from "node:path";
import type { MarkerOptions } from "../conflict/hunks";
import { listSides, mapSides, type Sides } from "../conflict/sides";
import { messageOf } from "../failure";
import { keptHistoryReader } from "../git/history/file-history";
import { CONFLICT_STYLES, parseMergeConfig } from "../git/merging/merge-config";
import { gitLineMerge, MOST_CONFLICTS } from "../git/merging/merge-file";
import { hasRecordedResolution } from "../git/merging/rerere";
import { mergeWithHistory, type History } from "../merge/history/history";
import type { MergeResult } from "../merge/merge";
import type { LineResult, MergeOptions } from "../merge/options";
import { askForTrailers } from "../review/folder";
import { noteMerge, type FinishedMerge } from "../review/note";
import { commandName } from "../system/command-name";
import { readBytes, renameFile } from "../system/files";
import { sameBytes } from "../text/encoding";
import { printable, shellWord } from "../text/printable";
import { callerOf, givenLabels, type Caller } from "./caller";
import { describeConflicts, describeMerge } from "./describe";
import { labelsFor, mergedCommits } from "./labels";
import type { Reply, Request } from "./protocol";
import { relabel } from "./relabel";
import { settingsFor } from "./settings";
import { isWhatGitMergeGives } from "./stand-in";

/** A file as Git has merged it. */
interface Job {
  readonly request: Request;
  readonly caller: Caller;
  readonly sides: Sides<Uint8Array>;
  /** `undefined` where Git takes the file for binary. */
  readonly lines: LineResult | undefined;
  /** False if `git merge-file` failed, and so Git's file holds no merge. */
  readonly isWritten: boolean;
  readonly markers: MarkerOptions;
}

interface Merged {
  readonly options: MergeOptions;
  readonly result: MergeResult;
}

/** The work on a conflict that was done while the wrapper made Git's exact merge of it. */
let ahead: { readonly job: Job; readonly merged: Merged } | undefined;

export function refine(request: Request): Reply {
  const given = readJob(request);
  const early = ahead && isSameFile(ahead.job, given) ? ahead : undefined;
  ahead = undefined;
  if (!isExact(given)) return { word: "unsure", afterwards: () => workAhead(given) };
  const job = withGitsLabels(given, early?.job.markers.labels);
  writeLabels(given, job);
  const stands = early && job.lines && sameBytes(early.job.lines!.content, job.lines.content);
  const reply = answer(job, stands ? early.merged : undefined);
  if (reply.word !== "flawed") unlinkSync(request.original);
  return reply;
}

/** Nine times in ten, the exact merge has the very same conflicts. This writes nothing. */
function workAhead(given: Job): void {
  if (given.lines?.clean || given.caller.role === "plain") return;
  try {
    const job = withGitsLabels(given);
    ahead = { job, merged: mergeOf(job) };
  } catch {
    // The next request meets the same error, and can tell of it.
  }
}

function isSameFile(one: Job, other: Job): boolean {
  return (
    one.request.original === other.request.original &&
    one.request.path === other.request.path &&
    listSides(mapSides(one.sides, (bytes, side) => sameBytes(bytes, other.sides[side]))).every(
      Boolean,
    )
  );
}

function readJob(request: Request): Job {
  const { base, original, theirs } = request;
  const sides = mapSides({ base, ours: original, theirs }, readBytes);
  const markers: MarkerOptions = {
    size: Number(request.markerSize),
    style: CONFLICT_STYLES.find((style) => style === request.style) ?? "merge",
    labels: givenLabels(request),
  };
  const status = Number(request.status);
  const isWritten = status <= MOST_CONFLICTS;
  const lines = isWritten
    ? { content: readBytes(request.lines), clean: status === 0 }
    : gitLineMerge(sides, markers);
  return { request, caller: callerOf(request), sides, lines, isWritten, markers };
}

function isExact({ request: { mergedBy, gitsAlone }, sides, lines, markers }: Job): boolean {
  // With Git's options, the wrapper has already made the best merge that it can.
  return !lines || !!gitsAlone || isWhatGitMergeGives(sides, lines, mergedBy, markers.size);
}

function withGitsLabels(job: Job, labels = labelsFor(job.request, job.caller)): Job {
  const { sides, lines } = job;
  const markers = { ...job.markers, labels };
  if (!lines || lines.clean) return { ...job, markers };
  return {
    ...job,
    markers,
    lines: { content: relabel(lines.content, sides, markers), clean: false },
  };
}

/** Git's file gets them at once, so that it has them whatever fails later. */
function writeLabels({ request, isWritten, lines: before }: Job, { lines }: Job): void {
  if (!isWritten || !lines || sameBytes(lines.content, before!.content)) return;
  writeFileSync(request.answer, lines.content);
  renameFile(request.answer, request.lines);
}

function mergeOf(job: Job): Merged {
  const { request, sides, lines, markers } = job;
  const { path } = request;
  const { auto, favor } = parseMergeConfig(request.config);
  const settings = settingsFor(path, lines, auto);
  const options = {
    ...settings,
    path,
    favor,
    markers,
    lineMerge: gitLineMerge,
    command: commandName(),
  };
  return { options, result: mergeWithHistory(sides, options, lines, () => historyOf(job)) };
}

function answer(job: Job, early: Merged | undefined): Reply {
  const { request, caller, sides, lines, isWritten } = job;
  const { path } = request;
  if (caller.role === "plain") return { word: "kept" };
  if (isForRerere(job))
    return {
      word: "kept",
      text: `mergeward: ${printable(path)}: left to rerere, which has your own resolution`,
    };

  const { options, result } = early ?? mergeOf(job);
  const isGits = result.rules.length === 0;
  if (!isGits && request.kind === "check") return { word: "flawed" };

  const isKept = isGits && isWritten;
  if (!isKept) writeFileSync(request.answer, result.content);
  const merge = { gitDir: request.gitDir, command: caller.command, sides, lines, result, options };
  const review = !isGits && caller.role === "record" ? record(merge, request) : "";
  const account = describeMerge(result);
  const reasons =
    caller.role === "record" ? describeConflicts(result, asTyped(path), options.markers.size) : [];
  const said = account ? [printable(`mergeward: ${path}: ${account}${review}`)] : [];
  return {
    word: isKept ? "kept" : result.clean ? "clean" : "conflict",
    text: [...said, ...reasons].join("\n"),
    // A remark may say that the checks were skipped, and a favored side gets none.
    verified: result.clean && !result.remark && !options.favor ? { path, ...result } : undefined,
  };
}

function historyOf({ request, caller }: Job): History | undefined {
  const commits = mergedCommits(request, caller);
  return commits && keptHistoryReader(".", commits);
}

/** What the user once decided about this very conflict beats any rule, in the commands that replay it. */
function isForRerere({ request, caller, lines, isWritten, markers }: Job): boolean {
  if (!lines || lines.clean || !isWritten) return false;
  const setting = request.config.split("\n").findLast((line) => line.startsWith("rerere.enabled"));
  const isOff = / (?:false|no|off|0)$/i.test(setting ?? "");
  const replays = caller.role === "record" || caller.command === "rerere";
  return replays && !isOff && hasRecordedResolution(request.gitDir, lines.content, markers.size);
}

/** Returns the end of the driver's line. A record that cannot be written must not fail the merge. */
function record(merge: FinishedMerge, { config }: Request): string {
  try {
    noteMerge(merge);
    if (parseMergeConfig(config).trailer) askForTrailers(merge.gitDir);
  } catch (error) {
    return `. It could not be noted for review: ${messageOf(error)}`;
  }
  const typed = asTyped(merge.options.path);
  // A name with control characters, or that is not UTF-8, could not be pasted.
  const canBeTyped = printable(typed) === typed && !/[\udc80-\udcff]/u.test(typed);
  const argument = canBeTyped ? ` ${shellWord(typed)}` : "";
  return `. To see it: ${commandName()} review${argument}`;
}

/** Git says in which folder the user typed the command. */
function asTyped(path: string): string {
  return posix.relative(`/${process.env.GIT_PREFIX ?? ""}`, `/${path}`);
}
