/** A repository as the resolver finds it: its operation, its unmerged paths and its settings. */
import { existsSync } from "node:fs";
import { join } from "node:path";
import { Failure } from "../../failure";
import { locateRoot } from "../../git/reading/open";
import { readOperation } from "../../git/operation/operation";
import { git } from "../../git/run";
import { formerlyUnmergedPaths, unmergedPaths, type Stages } from "../../git/operation/unmerged";
import { ignoreMatcher } from "../../settings/ignore";
import { readSettings } from "../../settings/read";
import { DEFAULT_SETTINGS, mergeSettingsFor, type Settings } from "../../settings/settings";
import { relativePath } from "../../system/paths";
import { hasGit } from "../../system/programs";
import type { Place, Target } from "../file";

export interface Site {
  readonly place: Place;
  readonly unmerged: ReadonlyMap<string, Stages>;
  readonly settings: Settings;
  /** `path` is relative to the root. */
  target(path: string): Target;
}

export async function openSite(folder: string, cwd: string): Promise<Site> {
  const inRepository = existsSync(join(folder, ".git")) || process.env.GIT_DIR !== undefined;
  if (!inRepository || !hasGit())
    return siteOf({ root: folder, gitFolder: undefined, operation: undefined }, new Map(), cwd);
  const root = await locateRoot(folder);
  const [answer, unmerged] = await Promise.all([
    git(["rev-parse", "--absolute-git-dir"], { cwd: root }),
    unmergedPaths(root),
  ]);
  const gitFolder = answer.toString().slice(0, -1);
  const operation = await readOperation(root, gitFolder, async () =>
    unmerged.size > 0 ? unmerged : formerlyUnmergedPaths(root),
  );
  return siteOf({ root, gitFolder, operation }, unmerged, cwd);
}

export function siteOf(place: Place, unmerged: Site["unmerged"], cwd: string): Site {
  const settings = settingsAt(place.root);
  const isOff = settings.rules["conflict-marker"] === "off";
  const isIgnored = ignoreMatcher(settings.ignore);
  const target = (path: string): Target => ({
    place,
    path,
    shown: relativePath(cwd, join(place.root, path)),
    named: false,
    allowsMarkers: isOff || isIgnored(path),
    stages: unmerged.get(path),
    settings: mergeSettingsFor(settings, path),
  });
  return { place, unmerged, settings, target };
}

function settingsAt(root: string): Settings {
  try {
    return readSettings(root);
  } catch (error) {
    // The settings may be one of the files to resolve.
    if (error instanceof Failure) return DEFAULT_SETTINGS;
    throw error;
  }
}
