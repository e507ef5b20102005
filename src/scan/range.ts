import { listCommits, resolveRange, shallowCommits } from "../git/history/history";
import type { Repository } from "../git/reading/repository";
import { scanCommits } from "./commits";
import type { FileFinding } from "./result";
import type { StoredScan } from "./staged";
import { storedSettings } from "./versions";

export async function scanRange(
  repository: Repository,
  range: string,
  scan: StoredScan,
): Promise<FileFinding[]> {
  const { root } = repository;
  const { tip, known } = await resolveRange(root, range);
  const [listed, shallow, settings] = await Promise.all([
    listCommits(root, [tip], known),
    shallowCommits(root),
    storedSettings(repository, tip),
  ]);
  // Where a shallow clone cuts the history off, the start of the range stands in for the parents.
  const commits = listed.map((commit) =>
    shallow.has(commit.id) ? { ...commit, parents: known.commits } : commit,
  );
  return scanCommits(repository, { ...scan, commits, tips: [tip], settings });
}
