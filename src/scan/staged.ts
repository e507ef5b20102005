import { join } from "node:path";
import { INDEX, type Entry, type Repository } from "../git/repository";
import { append } from "../multimap";
import { ignoreMatcher } from "../settings/ignore";
import { relativePath } from "../system/paths";
import type { Progress } from "../system/terminal";
import { asNew, broughtIn } from "./lineage";
import { fileFinding, inOrder, type FileFinding, type Sighting } from "./result";
import { storedSettings, versionChecker, type VersionChecker } from "./versions";

export interface StoredScan {
  readonly cwd: string;
  /** Limits the scan. It is given paths relative to the root. */
  readonly includes?: ((path: string) => boolean) | undefined;
  readonly progress?: Progress | undefined;
}

/** Checks the whole of each file in which the index differs from HEAD. */
export async function scanStaged(
  repository: Repository,
  { cwd, includes, progress }: StoredScan,
): Promise<FileFinding[]> {
  const [settings, { changed, deleted }] = await Promise.all([
    storedSettings(repository, INDEX),
    repository.staged(),
  ]);
  const isIgnored = ignoreMatcher(settings.ignore);
  const entries = changed.filter(({ path }) => !isIgnored(path) && (includes?.(path) ?? true));
  const source = { revision: INDEX, attributes: "index", levels: settings.rules } as const;
  const checker = await versionChecker(
    repository,
    source,
    entries.map(({ path }) => path),
  );
  await checker.load(entries, progress);

  const quoting = entries.filter((entry) =>
    checker.sightingsOf(entry).some(({ rule }) => rule === "quoted-conflict"),
  );
  const earlier = await earlierVersions(repository, checker, quoting, deleted);
  return inOrder(
    entries.flatMap((entry) => {
      const sightings = checker.sightingsOf(entry);
      const fresh = new Set(broughtIn(sightings, earlier.get(entry.path) ?? []));
      return sightings.map((sighting) =>
        fileFinding(
          relativePath(cwd, join(repository.root, entry.path)),
          fresh.has(sighting) ? asNew(sighting, settings.rules) : sighting,
        ),
      );
    }),
  );
}

/** What the sources of the next commit hold at each path. A new file may be a deleted one, moved. */
async function earlierVersions(
  repository: Repository,
  checker: VersionChecker,
  entries: readonly Entry[],
  deleted: readonly string[],
): Promise<Map<string, Sighting[][]>> {
  const versions = new Map<string, Sighting[][]>();
  if (entries.length === 0) return versions;
  const read = async (revision: string, paths: readonly string[]): Promise<void> => {
    let index = 0;
    for await (const blob of repository.readFiles(revision, paths)) {
      const path = paths[index++]!;
      if (blob) append(versions, path, checker.check({ path, executable: false }, blob));
    }
  };
  const paths = entries.map(({ path }) => path);
  for (const revision of await repository.sourceRevisions()) await read(revision, paths);
  const added = paths.filter((path) => !versions.has(path));
  if (added.length > 0) await read("HEAD", deleted);
  const movedFrom = deleted
    .flatMap((path) => versions.get(path) ?? [])
    .filter((found) => found.length > 0);
  for (const path of added) versions.set(path, movedFrom);
  return versions;
}
