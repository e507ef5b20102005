/**
 * A partial clone fetches each object that it lacks the moment a command asks about it, one at a
 * time, and fails if it is offline. A hook must do neither.
 */
import { trackedFiles } from "./tracked-files";
import { filesOfCommit } from "../history/history";
import { INDEX, type Entry, type Repository } from "./repository";
import { git, linesOf, tryGit } from "../run";

export async function isPartialClone(cwd: string): Promise<boolean> {
  const keys = String.raw`^(extensions\.partialclone|remote\..*\.promisor)$`;
  return (await tryGit(["config", "--get-regexp", keys], { cwd })).status === 0;
}

/**
 * Those of the objects that are on this machine. `rev-list --missing` fetches nothing in any
 * version of Git, whereas `cat-file` with GIT_NO_LAZY_FETCH is fatal in some and ignored in others.
 */
export async function presentObjects(cwd: string, ids: readonly string[]): Promise<Set<string>> {
  if (ids.length === 0) return new Set();
  const onlyThese = ["--objects", "--no-walk", "--filter=tree:0", "--no-object-names"];
  const args = ["rev-list", "--missing=allow-any", "--ignore-missing", ...onlyThese, "--stdin"];
  return new Set(linesOf(await git(args, { cwd, input: `${ids.join("\n")}\n` })));
}

/** The entries whose content can be read without a fetch. */
async function presentEntries(cwd: string, entries: readonly Entry[]): Promise<Entry[]> {
  const present = await presentObjects(
    cwd,
    entries.map(({ id }) => id),
  );
  return entries.filter(({ id }) => present.has(id));
}

export async function withoutFetching(repository: Repository): Promise<Repository> {
  return (await repository.isPartialClone()) ? presentOnly(repository) : repository;
}

/** The same repository, in which content that was never fetched reads as absent. */
export function presentOnly(repository: Repository): Repository {
  const { root } = repository;
  async function* readBlobs(ids: readonly string[]): ReturnType<Repository["readBlobs"]> {
    const present = await presentObjects(root, ids.filter(Boolean));
    const wanted = ids.filter((id) => present.has(id));
    let index = 0;
    for await (const blob of repository.readBlobs(wanted)) {
      while (!present.has(ids[index++]!)) yield undefined;
      yield blob;
    }
    for (; index < ids.length; index++) yield undefined;
  }
  return {
    ...repository,
    fetchesNothing: true,
    readBlobs,
    async *readFiles(revision, paths) {
      if (paths.length === 0) return;
      const files = await (revision === INDEX ? trackedFiles(root) : filesOfCommit(root, revision));
      const ids = new Map(files.map(({ path, id }) => [path, id]));
      yield* readBlobs(paths.map((path) => ids.get(path) ?? ""));
    },
    async staged(against) {
      const changes = await repository.staged(against);
      return { ...changes, changed: await presentEntries(root, changes.changed) };
    },
  };
}
