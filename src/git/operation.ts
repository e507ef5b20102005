import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { git, linesOf, tryGit } from "./run";

/** Where a side of a conflict comes from. Each part is empty if it is not known. */
export interface Origin {
  readonly branch: string;
  readonly id: string;
  readonly subject: string;
  readonly author: string;
}

/** What Git has stopped in the middle of. Each kind is the command that takes `--continue`. */
export type OperationKind = "merge" | "rebase" | "cherry-pick" | "revert" | "am";

export interface Operation {
  /** `undefined` after what leaves no state: `stash pop`, `merge --squash`, `apply --3way`. */
  readonly kind: OperationKind | undefined;
  readonly ours: Origin;
  readonly theirs: Origin;
}

const UNKNOWN: Origin = { branch: "", id: "", subject: "", author: "" };

export async function readOperation(root: string): Promise<Operation> {
  const folder = await git(["rev-parse", "--absolute-git-dir"], { cwd: root });
  const path = (name: string): string => join(folder.toString().slice(0, -1), name);
  const state = (name: string): string =>
    existsSync(path(name)) ? readFileSync(path(name), "utf8").trim() : "";
  const [head, merged, picked, reverted, replayed] = await Promise.all([
    commitAt(root, "HEAD"),
    commitAt(root, "MERGE_HEAD"),
    commitAt(root, "CHERRY_PICK_HEAD"),
    commitAt(root, "REVERT_HEAD"),
    commitAt(root, "REBASE_HEAD"),
  ]);
  const ours = { ...head, branch: await firstLine(root, ["branch", "--show-current"]) };

  if (existsSync(path("rebase-apply/applying"))) {
    const field = (name: string): string =>
      new RegExp(`^${name}: (.*)`, "m").exec(state("rebase-apply/info"))?.[1] ?? "";
    const theirs = { ...UNKNOWN, subject: field("Subject"), author: field("Author") };
    return { kind: "am", ours, theirs };
  }
  const rebase = ["rebase-merge", "rebase-apply"].find((name) => existsSync(path(name)));
  if (rebase && (replayed.id || !(merged.id || picked.id || reverted.id))) {
    const branch = /^refs\/heads\/(.*)/.exec(state(`${rebase}/head-name`))?.[1] ?? "";
    return {
      kind: "rebase",
      ours: { ...head, branch: await branchAt(root, state(`${rebase}/onto`)) },
      theirs: { ...replayed, branch },
    };
  }
  if (merged.id) {
    const branch = await branchAt(root, "MERGE_HEAD", state("MERGE_MSG").split("\n")[0]);
    return { kind: "merge", ours, theirs: { ...merged, branch } };
  }
  if (picked.id) return { kind: "cherry-pick", ours, theirs: picked };
  if (reverted.id) return { kind: "revert", ours, theirs: reverted };
  return { kind: undefined, ours, theirs: UNKNOWN };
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
