/** Which Git operation a merge belongs to. It is read from files, because the driver waits for it. */
import { closeSync, existsSync, openSync, readFileSync, readSync, statSync } from "node:fs";
import { join } from "node:path";
import { tryGitSync } from "../git/run";

export interface Position {
  /** The same for every step of one rebase, one series of picks, or one command. */
  readonly operation: string;
  /** How many commits the operation has yet to make; a rebase tells its own end. */
  readonly commitsLeft: number | "rebase";
  readonly head: string;
  /** The size and last line of HEAD's reflog, by which later events are found. */
  readonly reflog?: { readonly size: number; readonly lastLine: string } | undefined;
}

/** Git writes each once, at the start of an operation that `--continue` carries on. */
const SERIES_FILES = ["rebase-merge/orig-head", "rebase-apply/last", "sequencer/head"];

/** These leave their result in the work tree, and commit nothing. */
const UNCOMMITTED = ["stash", "apply", "checkout", "switch"];

const LONGEST_REFLOG_LINE = 8192;

/** `gitProcess` is the id of the Git that called the driver. */
export function positionNow(gitDir: string, command: string, gitProcess: number): Position {
  const reflog = reflogEnd(gitDir);
  return {
    operation: seriesInProgress(gitDir) ?? outermostGit(gitProcess),
    commitsLeft: commitsLeft(gitDir, command),
    head: reflog?.lastLine.split(" ")[1] ?? headOf("."),
    reflog,
  };
}

export function seriesInProgress(gitDir: string): string | undefined {
  for (const name of SERIES_FILES) {
    const file = statSync(join(gitDir, name), { throwIfNoEntry: false });
    if (file) return `${name} ${file.ino} ${file.mtimeMs}`;
  }
  return undefined;
}

export function headOf(cwd: string): string {
  return tryGitSync(["rev-parse", "-q", "--verify", "HEAD"], { cwd }).stdout.toString().trim();
}

export function reflogFile(gitDir: string): string {
  return join(gitDir, "logs/HEAD");
}

function commitsLeft(gitDir: string, command: string): Position["commitsLeft"] {
  const has = (name: string): boolean => existsSync(join(gitDir, name));
  const read = (name: string): string => readFileSync(join(gitDir, name), "utf8");
  if (has("rebase-merge") || has("rebase-apply/rebasing")) return "rebase";
  if (has("rebase-apply/next"))
    return Number(read("rebase-apply/last")) - Number(read("rebase-apply/next")) + 1;
  if (has("sequencer/todo")) return read("sequencer/todo").trim().split("\n").length;
  return UNCOMMITTED.includes(command) ? 0 : 1;
}

/** `git merge --autostash` runs `git stash apply`, and the two are one operation to the user. */
function outermostGit(id: number): string {
  let name = `process ${id}`;
  for (let found = describeProcess(id); found?.isGit; found = describeProcess(id)) {
    name = `process ${id} ${found.started}`;
    id = found.parent;
  }
  return name;
}

function describeProcess(
  id: number,
): { readonly isGit: boolean; readonly parent: number; readonly started: string } | undefined {
  try {
    const [, name = "", rest = ""] = /\((.*)\) (.*)/s.exec(
      readFileSync(`/proc/${id}/stat`, "utf8"),
    )!;
    const fields = rest.split(" ");
    return { isGit: name === "git", parent: Number(fields[1]), started: fields[19] ?? "" };
  } catch {
    return undefined;
  }
}

/** `undefined` where reflogs are off, or are kept in a reftable. */
function reflogEnd(gitDir: string): Position["reflog"] {
  const size = statSync(reflogFile(gitDir), { throwIfNoEntry: false })?.size;
  if (!size) return undefined;
  const tail = Buffer.alloc(Math.min(size, LONGEST_REFLOG_LINE));
  const descriptor = openSync(reflogFile(gitDir), "r");
  try {
    readSync(descriptor, tail, 0, tail.length, size - tail.length);
  } finally {
    closeSync(descriptor);
  }
  const lastLine = tail.toString("latin1").split("\n").at(-2) ?? "";
  return /^[0-9a-f]{40,} [0-9a-f]{40,} /.test(lastLine) ? { size, lastLine } : undefined;
}
