/** Finds and moves branches, here or on a remote, without running a hook. */
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { git, gitFailure, linesOf, tryGit } from "../run";

export interface Move {
  readonly branch: string;
  readonly from: string;
  readonly to: string;
}

/** `moved`: the branch was no longer at `from`. `failed`: the remote took no push at all. */
export type MoveResult =
  | { readonly status: "updated" | "moved" }
  | { readonly status: "refused" | "failed"; readonly reason: string };

const HEADS = "refs/heads/";

/** `core.hooksPath` may name a folder of the work tree, as with husky: such a hook is a branch's code. */
const NO_HOOKS = ["-c", "core.hooksPath=/dev/null"];

/** So many names and ids fit on the command line of Windows. */
const BRANCHES_IN_A_PUSH = 40;

/** The tip of each branch; with `remote`, as it was last fetched. A symbolic ref is no branch. */
export async function branchTips(cwd: string, remote?: string): Promise<Map<string, string>> {
  const prefix = remote === undefined ? HEADS : `refs/remotes/${remote}/`;
  const format = "--format=%(if)%(symref)%(then)%(else)%(objectname)%09%(refname)%(end)";
  return tipsBelow(prefix, await git(["for-each-ref", format, "--", prefix], { cwd }));
}

/** The tip of each branch, as the remote has it now. */
export async function askBranchTips(cwd: string, remote: string): Promise<Map<string, string>> {
  return tipsBelow(HEADS, await git(["ls-remote", "--heads", "--", remote], { cwd }));
}

function tipsBelow(prefix: string, listing: Buffer): Map<string, string> {
  return new Map(
    linesOf(listing).map((line) => {
      const [id = "", ref = ""] = line.split("\t");
      return [ref.slice(prefix.length), id];
    }),
  );
}

/** The branches that a worktree has checked out, or goes back to after its rebase or bisection. */
export async function branchesInUse(cwd: string): Promise<Set<string>> {
  const [worktrees, common] = await Promise.all([
    git(["worktree", "list", "--porcelain"], { cwd }),
    git(["rev-parse", "--git-common-dir"], { cwd }),
  ]);
  const main = resolve(cwd, common.toString().slice(0, -1));
  const linked = join(main, "worktrees");
  const gitDirs = [
    main,
    ...(existsSync(linked) ? readdirSync(linked) : []).map((name) => join(linked, name)),
  ];
  const states = [
    "rebase-merge/head-name",
    "rebase-merge/update-refs",
    "rebase-apply/head-name",
    "BISECT_START",
  ];
  const names = [
    ...linesOf(worktrees).flatMap((line) => /^branch (.*)/.exec(line)?.[1] ?? []),
    ...gitDirs
      .flatMap((gitDir) => states.map((state) => join(gitDir, state)))
      .filter(existsSync)
      .flatMap((file) => linesOf(readFileSync(file))),
  ];
  return new Set(names.map(branchName));
}

export function branchName(ref: string): string {
  return ref.startsWith(HEADS) ? ref.slice(HEADS.length) : ref;
}

/** Each is moved only if it still is where it was. `why` goes into the reflog. */
export async function moveBranches(
  cwd: string,
  moves: readonly Move[],
  why: string,
): Promise<MoveResult[]> {
  const input = moves
    .map(({ branch, from, to }) => `update ${HEADS}${branch} ${to} ${from}\n`)
    .join("");
  const done = await tryGit([...NO_HOOKS, "update-ref", "-m", why, "--stdin"], { cwd, input });
  if (done.status === 0) return moves.map(() => ({ status: "updated" }));
  // Git moves all of them or none.
  if (moves.length > 1) {
    const results: MoveResult[] = [];
    for (const move of moves) results.push(...(await moveBranches(cwd, [move], why)));
    return results;
  }
  const { branch, from } = moves[0]!;
  return (await branchTips(cwd)).get(branch) === from
    ? [{ status: "refused", reason: done.stderr.trim() }]
    : [{ status: "moved" }];
}

/** Each `to` must descend from its `from`, so that every push is a fast-forward. */
export async function pushBranches(
  cwd: string,
  remote: string,
  moves: readonly Move[],
): Promise<MoveResult[]> {
  if (moves.length > BRANCHES_IN_A_PUSH)
    return [
      ...(await pushBranches(cwd, remote, moves.slice(0, BRANCHES_IN_A_PUSH))),
      ...(await pushBranches(cwd, remote, moves.slice(BRANCHES_IN_A_PUSH))),
    ];
  const args = [
    "push",
    "--porcelain",
    "--no-verify",
    "--no-follow-tags",
    "--recurse-submodules=no",
    // The lease forces nothing here. Without it, a push would bring back a branch that was deleted
    // meanwhile, or a commit that was taken off its end.
    ...moves.map(({ branch, from }) => `--force-with-lease=${HEADS}${branch}:${from}`),
    "--",
    remote,
    ...moves.map(({ branch, to }) => `${to}:${HEADS}${branch}`),
  ];
  const config = [...NO_HOOKS, "-c", `remote.${remote}.mirror=false`];
  const done = await tryGit([...config, ...args], { cwd, env: { LC_ALL: "C" } });
  const lines = linesOf(done.stdout).map((line) => line.split("\t"));
  const results = moves.map(({ branch, to }): MoveResult => {
    const [flag, , summary = ""] =
      lines.find(([, refs]) => refs === `${to}:${HEADS}${branch}`) ?? [];
    if (flag === undefined)
      return { status: "failed", reason: gitFailure(args, done).message.replace(/\s*\n/g, " ") };
    if (flag !== "!") return { status: "updated" };
    if (/stale info|incorrect old value/.test(summary)) return { status: "moved" };
    const said = done.stderr.match(/(?<=^remote: ).*\S/gm) ?? [];
    return {
      status: "refused",
      reason: [summary.replace(/^.*?\((.*)\)$/, "$1"), ...said].join("; "),
    };
  });
  // A server's hook refuses a whole push for one of its branches.
  for (const [index, { status }] of results.entries())
    if (status === "refused" && moves.length > 1)
      results[index] = (await pushBranches(cwd, remote, [moves[index]!]))[0]!;
  return results;
}
