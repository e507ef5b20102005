import { join } from "node:path";
import { withoutFetching } from "../git/reading/partial-clone";
import { INDEX, type Repository } from "../git/reading/repository";
import { ignoreMatcher } from "../settings/ignore";
import { relativePath } from "../system/paths";
import type { Progress } from "../system/terminal";
import { gradeForNextCommit } from "./next-commit";
import { fileFinding, inOrder, type FileFinding } from "./result";
import { storedSettings, versionChecker } from "./versions";

export interface StoredScan {
  readonly cwd: string;
  /** Limits the scan. It is given paths relative to the root. */
  readonly includes?: ((path: string) => boolean) | undefined;
  readonly progress?: Progress | undefined;
}

/** Checks the whole of each file in which the index differs from HEAD. */
export async function scanStaged(
  whole: Repository,
  { cwd, includes, progress }: StoredScan,
): Promise<FileFinding[]> {
  // What a merge brings in outside a sparse checkout was never fetched, and is the remote's.
  const repository = await withoutFetching(whole);
  const [settings, staged] = await Promise.all([
    storedSettings(repository, INDEX),
    repository.staged(),
  ]);
  const isIgnored = ignoreMatcher(settings.ignore);
  const entries = staged.changed.filter(
    ({ path }) => !isIgnored(path) && (includes?.(path) ?? true),
  );
  const source = { revision: INDEX, attributes: "index", levels: settings.rules } as const;
  const checker = await versionChecker(
    repository,
    source,
    entries.map(({ path }) => path),
  );
  await checker.load(entries, progress);

  const graded = await gradeForNextCommit(
    { repository, staged, checker, levels: settings.rules },
    new Map(entries.map((entry) => [entry.path, checker.sightingsOf(entry)])),
  );
  return inOrder(
    [...graded].flatMap(([path, sightings]) =>
      sightings.map((found) => fileFinding(relativePath(cwd, join(repository.root, path)), found)),
    ),
  );
}
