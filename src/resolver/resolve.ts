/** `mergeward resolve`: by flags, as a list, or on the full screen. */
import { isatty } from "node:tty";
import { commandName } from "../system/command-name";
import { print, printError } from "../system/output";
import { paletteFor } from "../system/terminal";
import { printable } from "../text/printable";
import { isFinished, type Outcome } from "./decide/outcome";
import { jsonListing, textListing } from "./draw/listing";
import { describeOutcomes, nextStep } from "./draw/summary";
import type { ConflictedFile, Place } from "./file";
import { findTargets } from "./read/find";
import { loadFiles } from "./read/load";
import { resolveOnScreen } from "./terminal/rounds";
import { resolveAll, type Orders } from "./write/batch";
import { whereKept } from "./write/kept";

export interface ResolveRequest extends Orders {
  readonly cwd: string;
  readonly paths: readonly string[];
  readonly list: boolean;
  readonly format: "text" | "json";
}

export type Verdict = "resolved" | "conflicts left" | "failed";

/** What a run has come to. Files without an outcome were only listed. */
export interface Report {
  readonly place: Place;
  readonly listed: readonly ConflictedFile[];
  readonly outcomes: readonly Outcome[];
  readonly failures: readonly string[];
}

export async function runResolve(request: ResolveRequest): Promise<Verdict> {
  const isOrdered = request.auto !== false || request.pick !== undefined || request.lockfiles;
  const asks = !isOrdered && !request.list && request.format === "text" && hasTerminal();
  const report = await (asks ? resolveOnScreen(request) : resolveByFlags(request, isOrdered));
  if (!report) return "resolved";
  const { place, listed, outcomes } = report;
  const failed = outcomes.filter(({ state }) => state === "failed");
  const failures = [...report.failures, ...failed.map(({ account }) => account)];
  const open = outcomes.filter((outcome) => !isFinished(outcome)).map(({ target }) => target);
  if (request.format === "json") {
    const files = isOrdered ? (await loadFiles(open)).files : listed;
    print(jsonListing({ place, files, outcomes, failures }));
  } else if (failures.length === 0 || listed.length + outcomes.length > 0) {
    print(await textReport(request, report, asks));
  }
  for (const { target, copy } of asks ? [] : outcomes)
    if (copy) printError(`mergeward: ${printable(whereKept(target, copy))}\n`);
  // A package manager's own lines follow its failure.
  for (const failure of failures)
    printError(`mergeward: ${failure.split("\n").map(printable).join("\n")}\n`);
  if (failures.length > 0) return "failed";
  return listed.length + open.length > 0 ? "conflicts left" : "resolved";
}

function hasTerminal(): boolean {
  return isatty(0) && isatty(1) && process.env.TERM !== "dumb";
}

async function resolveByFlags(request: ResolveRequest, isOrdered: boolean): Promise<Report> {
  const { targets, scanForMore, site } = await findTargets(request.cwd, request.paths);
  const { files, failures } = await loadFiles([...targets, ...(await scanForMore())]);
  const { place } = site;
  if (isOrdered) return { place, listed: [], outcomes: await resolveAll(files, request), failures };
  // Without staging, a file whose markers are gone is as finished as it will get.
  const listed = files.filter((file) => request.stage || hasConflict(file));
  return { place, listed, outcomes: [], failures };
}

function hasConflict(file: ConflictedFile): boolean {
  return file.kind === "whole" || file.conflicts.length + file.malformed.length > 0;
}

async function textReport(
  { list }: ResolveRequest,
  { place, listed, outcomes }: Report,
  wasOnScreen: boolean,
): Promise<string> {
  const palette = paletteFor(1);
  if (listed.length > 0) {
    const hasLockfile = listed.some((file) => file.kind === "whole" && file.reason === "lockfile");
    const flags = `${hasLockfile ? "--lockfiles, " : ""}--auto, --ours, --theirs or --both`;
    const advice = `Run ${commandName()} resolve in a terminal, or add ${flags}.\n`;
    return textListing(listed, palette) + (list ? "" : advice);
  }
  const done =
    outcomes.length > 0
      ? describeOutcomes(outcomes, palette, wasOnScreen)
      : "No conflicts to resolve.\n";
  const next = await nextStep(place, outcomes, palette);
  return done + (done && next && "\n") + next;
}
