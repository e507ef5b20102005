import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import { Failure } from "../../failure";
import { findRoot } from "../../settings/read";
import { hasGit } from "../../system/programs";
import { commandRepository } from "./command-repository";
import type { Repository } from "./repository";
import { tryGit } from "../run";

/** The repository whose work tree has this root, if there is one. */
export async function repositoryAt(root: string): Promise<Repository | undefined> {
  if (!existsSync(join(root, ".git"))) return undefined;
  if (hasGit()) return commandRepository(root);
  const { isomorphicRepository } = await import("./isomorphic-repository");
  return isomorphicRepository(root);
}

/** The repository that a Git command run in `cwd` would use. It may be bare. */
export async function currentRepository(cwd: string): Promise<Repository> {
  const repository = hasGit()
    ? commandRepository(await locateRoot(cwd))
    : await repositoryAt(findRoot(cwd));
  if (!repository) throw notARepository(cwd);
  return repository;
}

/** The root of the work tree, or the Git directory where there is no work tree. */
export async function locateRoot(cwd: string): Promise<string> {
  const { status, stdout, stderr } = await tryGit(
    ["rev-parse", "--is-inside-work-tree", "--show-cdup"],
    { cwd, env: { LC_ALL: "C" } },
  );
  if (status !== 0)
    throw /not a git repository/.test(stderr) ? notARepository(cwd) : new Failure(stderr.trim());
  const [inWorkTree, wayUp = ""] = stdout.toString().split("\n");
  return inWorkTree === "true" ? resolve(cwd, wayUp) : cwd;
}

function notARepository(cwd: string): Failure {
  return new Failure(`${cwd} is not in a Git repository. Run this command inside one.`);
}
