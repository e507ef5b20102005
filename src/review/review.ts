/** `mergeward review`. */
import { resolve } from "node:path";
import { Failure } from "../failure";
import { locateRoot } from "../git/reading/open";
import { commandName } from "../system/command-name";
import { print, printError } from "../system/output";
import { relativePath } from "../system/paths";
import { count, printable, shellWord } from "../text/printable";
import { openRecord, type WorkTreeRecord } from "./entries";
import type { StoredEntry } from "./entry";
import { reviewJson } from "./json";
import { reviewLines } from "./lines";
import { namedFiles } from "./paths";
import { writeReport } from "./report";
import { show, type Display } from "./show";
import { undoEntry, type Undone } from "./undo";

export interface ReviewRequest extends Display {
  readonly cwd: string;
  readonly action: "show" | "undo" | "report";
  readonly paths: readonly string[];
  readonly all: boolean;
  readonly entry: number | undefined;
  readonly format: "text" | "json";
}

/** Returns the exit code. */
export async function review(request: ReviewRequest): Promise<number> {
  const { cwd, action } = request;
  const record = await openRecord(await locateRoot(cwd));
  const [unreadable, ...more] = record.unreadable;
  if (unreadable) {
    const which = `${printable(unreadable)}${more.length > 0 ? ` and ${more.length} more` : ""}`;
    printError(`mergeward: left out, as damaged or from a later version of mergeward: ${which}\n`);
  }
  const entries = await select(record, request);
  if (action === "show") {
    if (request.format === "json") print(reviewJson(entries));
    else if (entries.length > 0) await show(record.root, entries.map(reviewLines), request);
    else print(`${nothingFound(record, request)}\n`);
    return 0;
  }
  if (entries.length === 0) throw new Failure(nothingFound(record, request));
  let exitCode = 0;
  // A rebase may have merged a file in several steps, and the last is the one that is on disk.
  for (const entry of new Map(entries.map((one) => [one.path, one])).values()) {
    try {
      const name = relativePath(cwd, resolve(record.root, entry.path));
      const said =
        action === "undo"
          ? describeUndo(name, entry, await undoEntry(record, entry))
          : [
              `${name}: wrote ${writeReport(cwd, entry)}/. It holds the whole file: read it before you share it.`,
            ];
      print(said.map((line) => `${printable(line)}\n`).join(""));
    } catch (error) {
      if (!(error instanceof Failure)) throw error;
      printError(`mergeward: ${printable(error.message)}\n`);
      exitCode = 2;
    }
  }
  return exitCode;
}

async function select(
  record: WorkTreeRecord,
  request: ReviewRequest,
): Promise<readonly StoredEntry[]> {
  const { all, entry } = request;
  const entries =
    entry === undefined
      ? all
        ? record.entries
        : record.latest
      : record.entries.filter(({ number }) => number === entry);
  return namedFiles(record.root, entries, request);
}

function nothingFound(
  { entries, latest }: WorkTreeRecord,
  { paths, all, entry }: ReviewRequest,
): string {
  const where = paths.length > 0 ? ` in ${printable(paths.join(", "))}` : "";
  if (entry !== undefined) return `The record has no entry ${entry}${where}.`;
  const earlier = entries.length - latest.length;
  const hint =
    earlier > 0 && !all
      ? ` "${commandName()} review --all" shows ${count(earlier, "earlier merge")}.`
      : "";
  return `The driver merged nothing${where} ${all ? "that is still on record" : "in the last operation"}.${hint}`;
}

function describeUndo(name: string, { cleanInGit }: StoredEntry, undone: Undone): string[] {
  const { unmerged, commit, keptEdits } = undone;
  const what = cleanInGit ? "Git's own merge is back" : "Git's conflict is back";
  const first = `${name}: ${what}${keptEdits ? ", with your later edits" : ""}${unmerged ? ", and the path is unmerged" : ""}.`;
  if (undone.isUnmarked)
    return [
      first,
      `It holds only our side, with no markers. To see both, run: ${commandName()} resolve ${shellWord(name)}`,
    ];
  const add = `git add ${shellWord(name)}`;
  const then = cleanInGit ? "Check it, then" : "Resolve it, then";
  if (!commit) return [first, `${then} run: ${add}`];
  const holder = `Commit ${commit.id.slice(0, 10)} still holds the driver's result`;
  if (unmerged)
    return [first, `${holder}; yours goes into the step that is under way. ${then} run: ${add}`];
  return commit.isHead
    ? [first, `${holder}. ${then} redo that commit: ${add} && git commit --amend`]
    : [
        first,
        `${holder}, and others follow it. ${then} commit the correction: ${add} && git commit`,
      ];
}
