import { isatty } from "node:tty";
import { commandName } from "../system/command-name";
import { print, printError } from "../system/output";
import { paletteFor } from "../system/terminal";
import { printable } from "../text/printable";
import { resolveAll, type Orders } from "./write/batch";
import type { ConflictedFile, Place } from "./file";
import { findTargets } from "./read/find";
import { jsonListing, textListing } from "./draw/listing";
import { loadFiles } from "./read/load";
import { isFinished, type Outcome } from "./decide/outcome";
import { describeOutcomes, nextStep } from "./draw/summary";

export interface ResolveRequest extends Orders {
  readonly cwd: string;
  readonly paths: readonly string[];
  readonly list: boolean;
  readonly format: "text" | "json";
}

export type Verdict = "resolved" | "conflicts left" | "failed";

/** `mergeward resolve`. */
export async function runResolve(request: ResolveRequest): Promise<Verdict> {
  const isOrdered = request.auto || request.pick !== undefined;
  const asks = !isOrdered && !request.list && request.format === "text" && hasTerminal();
  const { targets, places } = await findTargets(request.cwd, request.paths);
  const loaded = await loadFiles(targets, asks);
  // Without staging, a file whose markers are gone is as finished as it will get.
  const files = loaded.files.filter(
    (file) => request.stage || asks || isOrdered || hasConflict(file),
  );

  let outcomes: Outcome[] = [];
  if (isOrdered) outcomes = await resolveAll(files, request);
  else if (asks && files.length > 0)
    outcomes = await (await import("./terminal/interact")).interact(files, request.stage);

  const failed = outcomes.filter(({ state }) => state === "failed");
  const failures = [...loaded.failures, ...failed.map(({ account }) => account)];
  const open = outcomes.filter((outcome) => !isFinished(outcome)).map(({ target }) => target);
  const place = places.find(({ operation }) => operation?.kind) ?? places[0];
  if (request.format === "json") {
    const left = isOrdered ? (await loadFiles(open)).files : files;
    print(jsonListing({ place, files: left, outcomes, failures }));
  } else if (failures.length === 0 || files.length > 0) {
    print(await textReport(request, place, files, outcomes));
  }
  for (const failure of failures) printError(`mergeward: ${printable(failure)}\n`);
  if (failures.length > 0) return "failed";
  return files.length - outcomes.length + open.length > 0 ? "conflicts left" : "resolved";
}

function hasTerminal(): boolean {
  return isatty(0) && isatty(1) && process.env.TERM !== "dumb";
}

function hasConflict(file: ConflictedFile): boolean {
  return file.kind === "whole" || file.conflicts.length + file.malformed.length > 0;
}

async function textReport(
  { list }: ResolveRequest,
  place: Place | undefined,
  files: readonly ConflictedFile[],
  outcomes: readonly Outcome[],
): Promise<string> {
  const palette = paletteFor(1);
  if (files.length > outcomes.length) {
    const advice = `Run ${commandName()} resolve in a terminal, or add --auto, --ours, --theirs or --both.\n`;
    return textListing(files, palette) + (list ? "" : advice);
  }
  const done =
    files.length > 0 ? describeOutcomes(outcomes, palette) : "No conflicts to resolve.\n";
  const next = await nextStep(place, outcomes, palette);
  return done + (done && next && "\n") + next;
}
