import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { linesOf, tryGit } from "../run";
import type { Stages } from "./unmerged";

/** Where a side of a conflict comes from. Each part is empty if it is not known. */
export interface Origin {
  readonly branch: string;
  readonly id: string;
  readonly subject: string;
  readonly author: string;
}

/** What Git has stopped in the middle of. Each but `stash` is a command that takes `--continue`. */
export type OperationKind = "merge" | "rebase" | "cherry-pick" | "revert" | "am" | "stash";

export interface Operation {
  /** `undefined` after what leaves no trace: `merge --squash`, `apply --3way`. */
  readonly kind: OperationKind | undefined;
  readonly ours: Origin;
  readonly theirs: Origin;
  /** How far a rebase or `git am` has come. */
  readonly step?: { readonly number: number; readonly total: number } | undefined;
}

const UNKNOWN: Origin = { branch: "", id: "", subject: "", author: "" };

/** Entries further down the stash are not looked at. */
const DEEPEST_STASH = 50;
/** A path that a side renamed does not show which entry was applied, so several are tried. */
const PATHS_TRIED = 10;

/** `conflicted` is asked only where Git has kept no state, to recognise a stash entry by. */
export async function readOperation(
  root: string,
  gitFolder: string,
  conflicted: () => Promise<ReadonlyMap<string, Stages>>,
): Promise<Operation> {
  const path = (name: string): string => join(gitFolder, name);
  const state = (name: string): string =>
    existsSync(path(name)) ? readFileSync(path(name), "utf8").trim() : "";
  const rebase = ["rebase-merge", "rebase-apply"].find((name) => existsSync(path(name)));
  // MERGE_HEAD is a file in every ref format, so a plain merge needs no process for the others.
  const isMerging = existsSync(path("MERGE_HEAD"));
  const at = (revision: string, mayExist: boolean): Promise<Origin> | Origin =>
    mayExist ? commitAt(root, revision) : UNKNOWN;
  const [head, merged, picked, reverted, replayed, current, incoming] = await Promise.all([
    commitAt(root, "HEAD"),
    at("MERGE_HEAD", isMerging),
    at("CHERRY_PICK_HEAD", !isMerging),
    at("REVERT_HEAD", !isMerging),
    at("REBASE_HEAD", rebase !== undefined),
    firstLine(root, ["branch", "--show-current"]),
    isMerging ? branchAt(root, "MERGE_HEAD", state("MERGE_MSG").split("\n")[0]) : "",
  ]);
  const ours = { ...head, branch: current };
  const counters = rebase === "rebase-merge" ? ["msgnum", "end"] : ["next", "last"];
  const [number, total] = counters.map((name) => (rebase ? Number(state(`${rebase}/${name}`)) : 0));
  const step = number && total ? { number, total } : undefined;

  if (existsSync(path("rebase-apply/applying"))) {
    const field = (name: string): string =>
      new RegExp(`^${name}: (.*)`, "m").exec(state("rebase-apply/info"))?.[1] ?? "";
    const theirs = { ...UNKNOWN, subject: field("Subject"), author: field("Author") };
    return { kind: "am", ours, theirs, step };
  }
  if (rebase && (replayed.id || !(merged.id || picked.id || reverted.id))) {
    const branch = /^refs\/heads\/(.*)/.exec(state(`${rebase}/head-name`))?.[1] ?? "";
    return {
      kind: "rebase",
      ours: { ...head, branch: await branchAt(root, state(`${rebase}/onto`)) },
      theirs: { ...replayed, branch },
      step,
    };
  }
  if (merged.id) return { kind: "merge", ours, theirs: { ...merged, branch: incoming } };
  if (picked.id) return { kind: "cherry-pick", ours, theirs: picked };
  if (reverted.id) return { kind: "revert", ours, theirs: reverted };
  // `merge --squash` and `cherry-pick -n` leave a message, and may bring what a stash entry holds too.
  const [entry, rival] = existsSync(path("MERGE_MSG"))
    ? []
    : await appliedStash(root, await conflicted());
  if (!entry) return { kind: undefined, ours, theirs: UNKNOWN };
  // To name the wrong entry would have the user drop work that was never applied.
  const theirs = rival ? UNKNOWN : { ...(await commitAt(root, entry)), branch: entry };
  return { kind: "stash", ours, theirs };
}

/** The command that goes on once the conflicts are staged, if there is one. */
export function continuation(operation: Operation | undefined): string[] | undefined {
  const kind = operation?.kind;
  return kind && kind !== "stash" ? [kind, "--continue"] : undefined;
}

/** Git gets the terminal, for its editor and its hooks, and none of our flags. Returns whether it succeeded. */
export function continueOperation(root: string, args: readonly string[]): boolean {
  const { spawnSync } = process.getBuiltinModule("node:child_process");
  return spawnSync("git", args, { cwd: root, stdio: "inherit" }).status === 0;
}

/** Whether a commit was made, or another checked out, since the operation was read. */
export async function headHasMoved(root: string, { ours }: Operation): Promise<boolean> {
  return !(await firstLine(root, ["rev-parse", "--quiet", "--verify", "HEAD"])).startsWith(ours.id);
}

/**
 * `git stash pop` leaves no state. But the entry holds their version, and its parent the base.
 * Returns the entries of which that is true for the most paths.
 */
async function appliedStash(
  root: string,
  conflicted: ReadonlyMap<string, Stages>,
): Promise<string[]> {
  const paths = [...conflicted].filter(([path]) => !/[\r\n]/.test(path)).slice(0, PATHS_TRIED);
  if (paths.length === 0) return [];
  const list = ["stash", "list", `-${DEEPEST_STASH}`, "--no-show-signature", "--format=%H"];
  const entries = linesOf((await tryGit(list, { cwd: root })).stdout);
  if (entries.length === 0) return [];
  const trials = entries.flatMap((id, depth) =>
    paths.map(([path, stages]) => ({ depth, stages, names: `${id}:${path}\n${id}^:${path}\n` })),
  );
  const input = trials.map(({ names }) => names).join("");
  const { stdout } = await tryGit(["cat-file", "--batch-check=%(objectname)"], {
    cwd: root,
    input,
  });
  const ids = linesOf(stdout).map((line) => (line.endsWith(" missing") ? undefined : line));
  const found = trials.filter(
    ({ stages: { base, theirs } }, at) =>
      (base ?? theirs) && ids[2 * at] === theirs?.id && ids[2 * at + 1] === base?.id,
  );
  const scores = entries.map((_, depth) => found.filter((one) => one.depth === depth).length);
  const best = Math.max(1, ...scores);
  return scores.flatMap((score, depth) => (score === best ? [`stash@{${depth}}`] : []));
}

async function commitAt(root: string, revision: string): Promise<Origin> {
  // Checking a signature would run a program, and print above the line that is wanted.
  const flags = ["-1", "--no-show-signature", "--encoding=UTF-8", "--format=%h%x00%s%x00%aN"];
  const line = await firstLine(root, ["log", ...flags, revision, "--"]);
  const [id = "", subject = "", author = ""] = line.split("\0");
  return { branch: "", id, subject, author };
}

/** Of several names for a commit, the one that the merge's message quotes is the user's own. */
async function branchAt(root: string, revision: string, message = ""): Promise<string> {
  const { stdout } = await tryGit(
    ["for-each-ref", `--points-at=${revision}`, "--format=%(refname:short)"],
    { cwd: root },
  );
  const names = linesOf(stdout);
  return names.find((name) => message.includes(`'${name}'`)) ?? names[0] ?? "";
}

async function firstLine(root: string, args: readonly string[]): Promise<string> {
  return linesOf((await tryGit(args, { cwd: root })).stdout)[0] ?? "";
}
