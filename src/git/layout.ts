import { Failure } from "../failure";
import { git, tryGit } from "./run";

/** Where the parts of a repository are. All paths are absolute. */
export interface Layout {
  /** The root of the work tree, or the Git directory if the repository is bare. */
  readonly root: string;
  readonly bare: boolean;
  /** The Git directory that all linked worktrees share. */
  readonly commonDir: string;
  /** Where Git looks for hooks, after `core.hooksPath` and symlinks. */
  readonly hooksDir: string;
}

/** `undefined` outside a repository. */
export async function findLayout(cwd: string): Promise<Layout | undefined> {
  const { status, stdout, stderr } = await tryGit(
    ["rev-parse", "--is-bare-repository", "--is-inside-work-tree"],
    { cwd, env: { LC_ALL: "C" } },
  );
  if (/not a git repository/.test(stderr)) return undefined;
  if (status !== 0) throw new Failure(stderr.trim());
  const [bare = false, inWorkTree] = stdout
    .toString()
    .split("\n")
    .map((answer) => answer === "true");
  if (!bare && !inWorkTree)
    throw new Failure(`${cwd} is inside a Git directory. Run this command in the work tree.`);
  // One question each, because a path may hold a line end.
  const ask = async (...flags: string[]): Promise<string> =>
    (await git(["rev-parse", ...flags], { cwd })).toString().slice(0, -1);
  const absolute = "--path-format=absolute";
  const [root, commonDir, hooksDir] = await Promise.all([
    ask(bare ? "--absolute-git-dir" : "--show-toplevel"),
    ask(absolute, "--git-common-dir"),
    // Git cannot make a path absolute that leads through a file, such as /dev/null.
    ask(absolute, "--git-path", "hooks").catch(() => ask("--git-path", "hooks")),
  ]);
  return { root, bare, commonDir, hooksDir };
}

/** The roots of the main worktree and the linked ones. Some may be gone from the disk. */
export async function worktreeRoots({ root }: Layout): Promise<string[]> {
  const listing = (await git(["worktree", "list", "--porcelain"], { cwd: root })).toString();
  const roots = [...listing.matchAll(/^worktree ([^]*?)\nHEAD [0-9a-f]+$/gm)].map(
    ([, path = ""]) => path,
  );
  return [...new Set([root, ...roots])];
}

/** Such as `2.39.5`. */
export async function gitVersion(cwd: string): Promise<string> {
  return /\d+(?:\.\d+)+/.exec((await git(["version"], { cwd })).toString())?.[0] ?? "0";
}
