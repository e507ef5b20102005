import { existsSync, lstatSync, realpathSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { Failure } from "../../failure";
import { commandRepository } from "../../git/command-repository";
import { locateRoot } from "../../git/open";
import { readOperation } from "../../git/operation";
import { unmergedPaths, type Stages } from "../../git/unmerged";
import { scanWorkTree } from "../../scan/work-tree";
import { ignoreMatcher } from "../../settings/ignore";
import { findRoot, readSettings } from "../../settings/read";
import { fileFailure } from "../../system/files";
import { isWithin, relativePath } from "../../system/paths";
import { hasGit } from "../../system/programs";
import type { Place, Target } from "../file";

interface Site extends Place {
  readonly unmerged: ReadonlyMap<string, Stages>;
  readonly allowsMarkers: (path: string) => boolean;
}

/**
 * The files to resolve. With no paths, those of the operation that Git has stopped in, wherever in
 * the repository they are; with no such operation, the files below `cwd` that hold markers.
 */
export async function findTargets(
  cwd: string,
  paths: readonly string[],
): Promise<{ readonly targets: Target[]; readonly places: Place[] }> {
  const sites = new Map<string, Site>();
  const siteAt = async (folder: string): Promise<Site> => {
    const nearest = findRoot(folder);
    const site = sites.get(nearest) ?? (await openSite(nearest));
    return sites.set(nearest, site).get(nearest)!;
  };
  const targets = new Map<string, Target>();
  const add = (site: Site, absolute: string, named: boolean): void => {
    const path = relativePath(site.root, absolute);
    const [shown, stages] = [relativePath(cwd, absolute), site.unmerged.get(path)];
    const allowsMarkers = site.allowsMarkers(path);
    if (named || !targets.has(absolute))
      targets.set(absolute, { place: site, path, shown, named, allowsMarkers, stages });
  };
  const addFolder = async (folder: string, everywhere: boolean): Promise<void> => {
    const site = await siteAt(folder);
    const isBusy = site.unmerged.size > 0 || site.operation?.kind !== undefined;
    const scope = isBusy && everywhere ? site.root : folder;
    const unmerged = [...site.unmerged.keys()].map((path) => join(site.root, path));
    const marked = isBusy ? await stagedWithMarkers(site.root) : await withMarkers(cwd, [folder]);
    for (const file of [...unmerged, ...marked]) if (isWithin(scope, file)) add(site, file, false);
  };

  if (paths.length === 0) await addFolder(cwd, true);
  for (const path of paths) {
    const absolute = withRealFolder(resolve(cwd, path));
    const site = await siteAt(isWithin(absolute, cwd) ? absolute : dirname(absolute));
    if (site.unmerged.has(relativePath(site.root, absolute))) add(site, absolute, true);
    else {
      const real = realPath(absolute, path);
      if (lstatSync(real).isDirectory()) await addFolder(real, false);
      else add(await siteAt(dirname(real)), real, true);
    }
  }
  return { targets: [...targets.values()], places: [...sites.values()] };
}

async function openSite(folder: string): Promise<Site> {
  const inRepository = existsSync(join(folder, ".git")) || process.env.GIT_DIR !== undefined;
  if (!inRepository || !hasGit())
    return { root: folder, operation: undefined, unmerged: new Map(), allowsMarkers: () => false };
  const root = await locateRoot(folder);
  const [operation, unmerged] = await Promise.all([readOperation(root), unmergedPaths(root)]);
  return { root, operation, unmerged, allowsMarkers: allowanceAt(root) };
}

function allowanceAt(root: string): Site["allowsMarkers"] {
  try {
    const { ignore, rules } = readSettings(root);
    return rules["conflict-marker"] === "off" ? () => true : ignoreMatcher(ignore);
  } catch (error) {
    // The settings may be one of the files to resolve.
    if (error instanceof Failure) return () => false;
    throw error;
  }
}

/** An unmerged path may be a symlink, or gone, so only its folder is followed. */
function withRealFolder(path: string): string {
  return existsSync(dirname(path)) ? join(realpathSync(dirname(path)), basename(path)) : path;
}

function realPath(path: string, shown: string): string {
  try {
    return realpathSync(path);
  } catch (error) {
    throw fileFailure("resolve", shown, error);
  }
}

async function withMarkers(cwd: string, paths: readonly string[]): Promise<string[]> {
  const { findings } = await scanWorkTree({ cwd, paths, fix: false });
  return findings
    .filter(({ rule }) => rule === "conflict-marker")
    .map(({ path }) => resolve(cwd, path));
}

/** `git add` ends a conflict for Git, with or without its markers. */
async function stagedWithMarkers(root: string): Promise<string[]> {
  const { changed } = await commandRepository(root).staged();
  const files = changed.map(({ path }) => join(root, path)).filter((file) => existsSync(file));
  try {
    return files.length > 0 ? await withMarkers(root, files) : [];
  } catch (error) {
    // A scan needs the settings, and those may be one of the files to resolve.
    if (error instanceof Failure) return [];
    throw error;
  }
}
