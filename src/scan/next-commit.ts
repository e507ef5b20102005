/** How much a finding weighs in the commit that is being made depends on where it comes from. */
import type { Entry, Repository, StagedChanges } from "../git/reading/repository";
import type { RuleLevels } from "../rules/catalog";
import { asNew, broughtIn } from "./lineage";
import type { Sighting } from "./result";
import type { VersionChecker } from "./versions";

export type SightingsByPath = ReadonlyMap<string, readonly Sighting[]>;

export interface NextCommit {
  readonly repository: Repository;
  /** How the index differs from HEAD. */
  readonly staged: StagedChanges;
  readonly checker: VersionChecker;
  readonly levels: RuleLevels;
}

export function mayBeRegraded({ rule, severity }: Sighting): boolean {
  return severity === "error" || rule === "quoted-conflict";
}

/**
 * Takes the findings of files that differ from HEAD. A quoted conflict that the commit brings in
 * becomes an error, and in a merge, an error that a parent already has becomes a warning.
 */
export async function gradeForNextCommit(
  commit: NextCommit,
  files: SightingsByPath,
): Promise<SightingsByPath> {
  const inQuestion = [...files].filter(([, sightings]) => sightings.some(mayBeRegraded));
  if (inQuestion.length === 0) return files;
  const { merged, replayed } = await commit.repository.sourceCommits();
  const isMerge = merged.length > 0;
  const paths = inQuestion
    .filter(([, sightings]) => isMerge || sightings.some(({ rule }) => rule === "quoted-conflict"))
    .map(([path]) => path);
  if (paths.length === 0) return files;

  const others = [...merged, ...replayed].map((id) => commit.repository.staged(id));
  const sources = [commit.staged, ...(await Promise.all(others))];
  const stagedEntries = new Map(commit.staged.changed.map((entry) => [entry.path, entry]));
  const earlier = paths.map((path) =>
    sources.flatMap((source) => versionsIn(source, path, stagedEntries.get(path))),
  );
  await commit.checker.load([...new Set(earlier.flat())]);

  const graded = new Map(files);
  paths.forEach((path, index) => {
    const sightings = files.get(path)!;
    const versions = earlier[index]!.map(commit.checker.sightingsOf).filter(({ length }) => length);
    const fresh = new Set(broughtIn(sightings, versions));
    const grade = (sighting: Sighting): Sighting =>
      fresh.has(sighting)
        ? asNew(sighting, commit.levels)
        : isMerge
          ? asInherited(sighting)
          : sighting;
    graded.set(path, sightings.map(grade));
  });
  return graded;
}

/** What a source commit holds at a path. A file that it lacks may be one of its own, moved. */
function versionsIn(
  { before, deleted }: StagedChanges,
  path: string,
  staged: Entry | undefined,
): readonly Entry[] {
  const entry = before.has(path) ? before.get(path) : staged;
  return entry ? [entry] : deleted;
}

function asInherited(sighting: Sighting): Sighting {
  if (sighting.severity !== "error") return sighting;
  const message = `${sighting.message} A parent of this merge has it already.`;
  return { ...sighting, severity: "warning", message };
}
