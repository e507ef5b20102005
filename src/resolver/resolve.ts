/** `mergeward resolve`: by flags, as a list, or on the full screen. */
import { existsSync } from "node:fs";
import { isatty } from "node:tty";
import { commandName } from "../system/command-name";
import { print, printError } from "../system/output";
import { paletteFor } from "../system/terminal";
import { printable } from "../text/printable";
import { isFinished } from "./decide/outcome";
import { jsonListing, textListing } from "./draw/listing";
import { describeOutcomes, nextStep } from "./draw/summary";
import { hasConflict, type ConflictedFile } from "./file";
import { findTargets } from "./read/find";
import { loadFiles, type Loaded } from "./read/load";
import type { Report, ResolveRequest } from "./request";
import { entriesOf } from "./study/entries";
import { findById } from "./study/ids";
import { resolveOnScreen } from "./terminal/rounds";
import { resolveAll } from "./write/batch";
import { whereKept } from "./write/kept";

export type Verdict = "resolved" | "conflicts left" | "failed";

export async function runResolve(request: ResolveRequest): Promise<Verdict> {
  const { auto, pick, lockfiles, chores } = request;
  const isOrdered = auto !== false || pick !== undefined || lockfiles || chores !== undefined;
  const mayAsk = !isOrdered || chores === "all";
  const asks = mayAsk && !request.list && request.format === "text" && hasTerminal();
  const report = await (asks ? resolveOnScreen(request) : resolveByFlags(request, isOrdered));
  if (!report) return "resolved";
  const { listed, outcomes } = report;
  const failed = outcomes.filter(({ state }) => state === "failed");
  const failures = [...report.failures, ...failed.map(({ account }) => account)];
  const open = outcomes.filter((outcome) => !isFinished(outcome)).map(({ target }) => target);
  if (request.format === "json") {
    const files = listed.length > 0 ? listed : (await loadFiles(open)).files;
    // The commits take long to find, and a reply would find them all again after each answer.
    print(jsonListing({ ...report, failures }, await entriesOf(files, !isOrdered)));
  } else if (failures.length === 0 || listed.length + outcomes.length > 0) {
    print(await textReport(report, asks, !isOrdered && !request.list));
  }
  for (const { target, copy } of asks || report.isTold ? [] : outcomes)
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
  const { conflict: id, pick, stage, chores } = request;
  if (chores === "all") return (await import("./finish/finish")).finishMerge(request);
  if (chores) return (await import("./finish/versions")).resolveVersions(request);
  const read = async (paths: readonly string[]): Promise<Loaded & Pick<Report, "place">> => {
    const { targets, scanForMore, site } = await findTargets(request.cwd, paths);
    return { ...(await loadFiles([...targets, ...(await scanForMore())])), place: site.place };
  };
  // Without staging, a file whose markers are gone is as finished as it will get.
  const open = (all: readonly ConflictedFile[]): ConflictedFile[] =>
    all.filter((file) => stage || hasConflict(file));
  const { files, failures, place } = await read(request.paths);
  if (!isOrdered) return { place, listed: open(files), outcomes: [], failures };
  const found = id === undefined ? undefined : findById(files, id);
  if (id !== undefined && !found) {
    const stale = `No conflict has the id ${id}: it has been answered, or its lines have changed. Nothing was changed. For the ids, run: ${commandName()} resolve --list`;
    const listed = request.format === "json" ? open(files) : [];
    return { place, listed, outcomes: [], failures: [...failures, stale] };
  }
  const outcomes = await resolveAll(found ? [found.file] : files, {
    ...request,
    only: found?.index,
  });
  // An edit that was moved may conflict in another file. A named file may be deleted by now.
  const paths = request.paths.filter((path) => existsSync(path));
  const listsRest = (found || pick === "move") && (paths.length > 0 || request.paths.length === 0);
  return { place, listed: listsRest ? open((await read(paths)).files) : [], outcomes, failures };
}

async function textReport(
  { place, listed, outcomes, isTold }: Report,
  wasOnScreen: boolean,
  advises: boolean,
): Promise<string> {
  const palette = paletteFor(1);
  if (listed.length > 0) {
    const hasLockfile = listed.some((file) => file.kind === "whole" && file.reason === "lockfile");
    const flags = `${hasLockfile ? "--lockfiles, " : ""}--auto, --ours, --theirs or --both`;
    const advice = `Run ${commandName()} resolve in a terminal, or add ${flags}.\n`;
    const done = isTold ? "" : describeOutcomes(outcomes, palette, false);
    const listing = textListing(await entriesOf(listed, false), palette);
    return done + (done || isTold ? "\n" : "") + listing + (advises ? advice : "");
  }
  const done =
    outcomes.length > 0
      ? describeOutcomes(isTold ? [] : outcomes, palette, wasOnScreen)
      : "No conflicts to resolve.\n";
  const next = await nextStep(place, outcomes, palette);
  return done + ((done || isTold) && next ? "\n" : "") + next;
}
