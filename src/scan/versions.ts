import type { Blob } from "../git/reading/blobs";
import type { Entry, Repository } from "../git/reading/repository";
import type { RuleLevels } from "../rules/catalog";
import { check } from "../rules/check";
import { parseSettings } from "../settings/parse";
import { readSettings } from "../settings/read";
import { SETTINGS_FILE, type Settings } from "../settings/settings";
import type { Progress } from "../system/terminal";
import { binsAround } from "./bins";
import { markerSizeOf, textOf } from "./content";
import { sightingOf, type Sighting } from "./result";

/** Checks stored versions of files, each at most once. */
export interface VersionChecker {
  /** Reads and checks the entries, so that `sightingsOf` knows them. */
  load(entries: readonly Entry[], progress?: Progress): Promise<void>;
  sightingsOf(entry: Entry | undefined): readonly Sighting[];
}

/** `revision` says where the manifests are read; `paths` are all the paths that will be checked. */
export async function versionChecker(
  repository: Repository,
  source: {
    readonly revision: string;
    readonly attributes: "index" | "work tree";
    readonly levels: RuleLevels;
  },
  paths: readonly string[],
): Promise<VersionChecker> {
  const [bins, attributes] = await Promise.all([
    binsAround(paths, (manifests) => repository.readFiles(source.revision, manifests)),
    repository.attributes(paths, source.attributes),
  ]);
  const seen = new Map<string, readonly Sighting[]>();
  const keyOf = ({ id, executable, path }: Entry): string => `${id} ${executable} ${path}`;

  function checkBlob({ path, executable }: Entry, blob: Blob): Sighting[] {
    const content = textOf(path, blob);
    if (!content) return [];
    const markerSize = markerSizeOf(attributes.get(path));
    const facts = { path, executable, isBin: bins.has(path), markerSize };
    return check(content, facts, source.levels).map((found) => sightingOf(content.text, found));
  }

  return {
    async load(entries, progress) {
      const unseen = [...new Map(entries.map((entry) => [keyOf(entry), entry]))].filter(
        ([key]) => !seen.has(key),
      );
      let index = 0;
      for await (const blob of repository.readBlobs(unseen.map(([, { id }]) => id))) {
        progress?.(index, unseen.length);
        const [key, entry] = unseen[index++]!;
        seen.set(key, checkBlob(entry, blob));
      }
    },
    sightingsOf: (entry) => (entry && seen.get(keyOf(entry))) ?? [],
  };
}

/** The settings as the index or a commit has them; where it has none, those of the work tree. */
export async function storedSettings(repository: Repository, revision: string): Promise<Settings> {
  for await (const blob of repository.readFiles(revision, [SETTINGS_FILE])) {
    if (blob)
      return parseSettings(
        blob,
        `${SETTINGS_FILE} (as ${revision.startsWith(":") ? "staged" : `in ${revision.slice(0, 7)}`})`,
      );
  }
  return readSettings(repository.root);
}
