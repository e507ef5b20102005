import { join } from "node:path";
import { changesOf, filesOfCommit, subjectsOf, type Commit } from "../git/history/history";
import type { RawChange } from "../git/reading/raw-diff";
import type { Entry, Repository } from "../git/reading/repository";
import { memoized } from "../memoized";
import { groupBy } from "../multimap";
import { ignoreMatcher } from "../settings/ignore";
import { relativePath } from "../system/paths";
import { asNew, broughtIn, pairSightings } from "./lineage";
import { scanMerges, withMergeFindings, type MergeScan } from "./merges";
import { fileFinding, inOrder, type FileFinding, type Sighting } from "./result";
import type { StoredScan } from "./staged";
import { versionChecker, type VersionChecker } from "./versions";

export interface CommitScan extends StoredScan, MergeScan {
  readonly tips: readonly string[];
}

interface Located {
  readonly path: string;
  readonly sighting: Sighting;
}

/** A finding that a commit has and none of its parents. */
interface Arrival extends Located {
  readonly commit: string;
}

/**
 * Reports what the commits bring in. What a tip still has is given at its place in that tip; what
 * a later commit mends is a warning.
 */
export async function scanCommits(
  repository: Repository,
  scan: CommitScan,
): Promise<FileFinding[]> {
  if (scan.commits.length === 0) return [];
  const historyAt = memoized((tip) => historyOf(tip, scan.commits));
  const ofFiles = await scanFiles(repository, scan);
  const ofMerges = await scanMerges(repository, scan, (merge) =>
    scan.tips.filter((tip) => historyAt(tip).has(merge)),
  );
  return inOrder(
    withMergeFindings(ofFiles, ofMerges).flatMap((finding): FileFinding[] => {
      const path = relativePath(scan.cwd, join(repository.root, finding.path));
      if (!finding.commit?.mended) return [{ ...finding, path }];
      return finding.severity === "error" ? [{ ...finding, path, severity: "warning" }] : [];
    }),
  );
}

async function scanFiles(repository: Repository, scan: CommitScan): Promise<FileFinding[]> {
  const { commits, tips, settings } = scan;
  const changes = await changesOf(repository.root, commits);
  const isIgnored = ignoreMatcher(settings.ignore);
  const stored = [...changes.values()].flat().flatMap(({ now }) => now ?? []);
  const paths = new Set(
    [...new Set(stored.map(({ path }) => path))].filter(
      (path) => !isIgnored(path) && (scan.includes?.(path) ?? true),
    ),
  );
  const source = { revision: tips[0]!, attributes: "work tree", levels: settings.rules } as const;
  const checker = await versionChecker(repository, source, [...paths]);
  await checker.load(
    stored.filter(({ path }) => paths.has(path)),
    scan.progress,
  );

  const arrivals = await findArrivals(repository.root, checker, commits, changes);
  if (arrivals.length === 0) return [];
  const marked = new Set(
    stored.filter((entry) => checker.sightingsOf(entry).length > 0).map(({ path }) => path),
  );
  const surviving = new Map<Arrival, Located>();
  for (const tip of tips) {
    const history = historyOf(tip, commits);
    const reached = arrivals.filter(
      (arrival) => history.has(arrival.commit) && !surviving.has(arrival),
    );
    if (reached.length === 0) continue;
    const files = (await filesOfCommit(repository.root, tip)).filter(({ path }) =>
      marked.has(path),
    );
    await checker.load(files);
    for (const [arrival, place] of survivors(reached, files, checker))
      surviving.set(arrival, place);
  }

  const subjects = await subjectsOf(repository.root, [
    ...new Set(arrivals.map(({ commit }) => commit)),
  ]);
  return arrivals.map((arrival): FileFinding => {
    const { path, sighting } = surviving.get(arrival) ?? arrival;
    const mended = !surviving.has(arrival);
    const commit = { id: arrival.commit, subject: subjects.get(arrival.commit) ?? "", mended };
    return { ...fileFinding(path, asNew(sighting, settings.rules)), commit };
  });
}

async function findArrivals(
  root: string,
  checker: VersionChecker,
  commits: readonly Commit[],
  changes: ReadonlyMap<string, readonly RawChange[]>,
): Promise<Arrival[]> {
  const suspects = [];
  for (const { id, parents } of commits) {
    const ofCommit = changes.get(id) ?? [];
    const marked = ofCommit.filter(({ now }) => checker.sightingsOf(now).length > 0);
    // A file that a parent lacks may be one of that parent's, moved.
    const deleted: Entry[][] = [];
    for (const [index, parent] of parents.entries()) {
      if (marked.every(({ before }) => before[index])) deleted.push([]);
      else
        deleted.push(
          parents.length > 1 ? await deletedSince(root, parent, id) : deletedBy(ofCommit),
        );
    }
    for (const { path, now, before } of marked) {
      const earlier = before.map((entry, index) => (entry ? [entry] : (deleted[index] ?? [])));
      suspects.push({ commit: id, path, now, earlier });
    }
  }
  await checker.load([...new Set(suspects.flatMap(({ earlier }) => earlier))].flat());
  return suspects.flatMap(({ commit, path, now, earlier }) => {
    const versions = earlier
      .flat()
      .map(checker.sightingsOf)
      .filter((found) => found.length > 0);
    return broughtIn(checker.sightingsOf(now), versions).map((sighting) => ({
      commit,
      path,
      sighting,
    }));
  });
}

function deletedBy(changes: readonly RawChange[]): Entry[] {
  return changes.flatMap(({ now, before }) => (now ? [] : (before[0] ?? [])));
}

/** The changes of a merge leave out a path that only one parent has, such as a renamed file's old one. */
async function deletedSince(root: string, parent: string, merge: string): Promise<Entry[]> {
  return deletedBy((await changesOf(root, [{ id: merge, parents: [parent] }])).get(merge) ?? []);
}

function historyOf(tip: string, commits: readonly Commit[]): Set<string> {
  const history = new Set([tip]);
  for (const { id, parents } of commits.toReversed()) {
    if (history.has(id)) for (const parent of parents) history.add(parent);
  }
  return history;
}

/** Looks for each arrival in its own file, or if that is gone, in the files it may have moved to. */
function survivors(
  arrivals: readonly Arrival[],
  files: readonly Entry[],
  checker: VersionChecker,
): Map<Arrival, Located> {
  const found = new Map<Arrival, Located>();
  const free = new Map(files.map((entry) => [entry.path, checker.sightingsOf(entry)]));
  const claim = (claimants: readonly Arrival[], path: string): void => {
    // The latest arrival comes first: an earlier one of the same look was mended in between.
    const latestFirst = claimants.filter((arrival) => !found.has(arrival)).toReversed();
    const pairs = pairSightings(
      latestFirst.map(({ sighting }) => sighting),
      free.get(path)!,
    );
    for (const arrival of latestFirst) {
      const sighting = pairs.get(arrival.sighting);
      if (sighting) found.set(arrival, { path, sighting });
      pairs.delete(arrival.sighting);
    }
    const taken = new Set(claimants.map((arrival) => found.get(arrival)?.sighting));
    free.set(
      path,
      free.get(path)!.filter((sighting) => !taken.has(sighting)),
    );
  };
  const byPath = groupBy(arrivals, ({ path }) => (free.has(path) ? path : undefined));
  for (const path of free.keys()) claim(byPath.get(path) ?? [], path);
  for (const path of free.keys()) claim(byPath.get(undefined) ?? [], path);
  return found;
}
