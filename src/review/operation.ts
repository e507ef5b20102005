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

export function positionNow(gitDir: string, command: string): Position {
  const reflog = reflogEnd(gitDir);
  const head = reflog?.lastLine.split(" ")[1] ?? headOf(".");
  return {
    // A single command locks the index while it merges, and has written it by the time that it ends.
    operation:
      seriesInProgress(gitDir) ??
      autostashInProgress(gitDir) ??
      `${head} ${reflog?.size} ${stampOf(gitDir, ["index.lock", "index"])}`,
    commitsLeft: commitsLeft(gitDir, command),
    head,
    reflog,
  };
}

export function seriesInProgress(gitDir: string): string | undefined {
  return stampOf(gitDir, SERIES_FILES);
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
function autostashInProgress(gitDir: string): string | undefined {
  if (!existsSync(join(gitDir, "reftable"))) return stampOf(gitDir, ["MERGE_AUTOSTASH"]);
  const ask = ["rev-parse", "-q", "--verify", "MERGE_AUTOSTASH"];
  return tryGitSync(ask, { cwd: "." }).stdout.toString().trim() || undefined;
}

/** Tells the first of these files that is there from one of its name that was there earlier. */
function stampOf(gitDir: string, names: readonly string[]): string | undefined {
  for (const name of names) {
    const file = statSync(join(gitDir, name), { throwIfNoEntry: false });
    if (file) return `${name} ${file.ino} ${file.mtimeMs}`;
  }
  return undefined;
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
