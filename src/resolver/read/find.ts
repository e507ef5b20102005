import { existsSync, lstatSync, realpathSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { continuation } from "../../git/operation/operation";
import { scanWorkTree } from "../../scan/work-tree";
import { findRoot } from "../../settings/read";
import { fileFailure } from "../../system/files";
import { isWithin, relativePath } from "../../system/paths";
import type { Target } from "../file";
import { absolutePath } from "./disk";
import { findRefusals } from "./refused";
import { openSite, type Site } from "./site";

export interface Found {
  /** The unmerged files and the named ones, which are quick to find. */
  readonly targets: readonly Target[];
  /** The others, which take a scan: of a large merge, that reads thousands of files. */
  scanForMore(): Promise<Target[]>;
  /** The repository that the run is about. */
  readonly site: Site;
}

/**
 * The files to resolve. With no paths: the unmerged files of the whole repository, those that the
 * hook refuses, and, unless Git has stopped in an operation, those below `cwd` that hold markers.
 */
export async function findTargets(cwd: string, paths: readonly string[]): Promise<Found> {
  const sites = new Map<string, Site>();
  const siteAt = async (folder: string): Promise<Site> => {
    const nearest = findRoot(folder);
    const site = sites.get(nearest) ?? (await openSite(nearest, cwd));
    return sites.set(nearest, site).get(nearest)!;
  };
  const targets = new Map<string, Target>();
  const add = (target: Target): void => {
    if (target.named || !targets.has(absolutePath(target)))
      targets.set(absolutePath(target), target);
  };
  const scans: (() => Promise<Target[]>)[] = [];
  const addFolder = async (folder: string, everywhere: boolean): Promise<void> => {
    const site = await siteAt(folder);
    const isInScope = (target: Target): boolean =>
      everywhere || isWithin(folder, absolutePath(target));
    [...site.unmerged.keys()].map(site.target).filter(isInScope).forEach(add);
    scans.push(async () => (await refusedTargets(site)).filter(isInScope));
    if (site.unmerged.size === 0 && !continuation(site.place.operation))
      scans.push(() => markedTargets(site, cwd, folder));
  };

  if (paths.length === 0) await addFolder(cwd, true);
  for (const path of paths) {
    const absolute = withRealFolder(resolve(cwd, path));
    const site = await siteAt(isWithin(absolute, cwd) ? absolute : dirname(absolute));
    const inRoot = relativePath(site.place.root, absolute);
    if (site.unmerged.has(inRoot)) add({ ...site.target(inRoot), named: true });
    else {
      const real = realPath(absolute, path);
      if (lstatSync(real).isDirectory()) await addFolder(real, false);
      else add({ ...(await namedTarget(await siteAt(dirname(real)), real)), named: true });
    }
  }

  const all = [...sites.values()];
  return {
    targets: [...targets.values()],
    site: all.find(({ place }) => place.operation?.kind) ?? all[0]!,
    async scanForMore() {
      const known = targets.size;
      for (const scan of scans) (await scan()).forEach(add);
      return [...targets.values()].slice(known);
    },
  };
}

/** The same file as the index has it now. */
export async function findAgain(target: Target): Promise<Target> {
  const { root } = target.place;
  const site = await openSite(root, process.cwd());
  const fresh = await namedTarget(site, absolutePath(target));
  return { ...fresh, place: target.place, named: target.named };
}

async function namedTarget(site: Site, absolute: string): Promise<Target> {
  const { root, operation } = site.place;
  const target = site.target(relativePath(root, absolute));
  if (!operation || target.stages) return target;
  return { ...target, refusal: (await findRefusals(site, target.path)).get(target.path) };
}

async function refusedTargets(site: Site): Promise<Target[]> {
  const refusals = site.place.operation ? await findRefusals(site) : [];
  return [...refusals].map(([path, refusal]) => ({ ...site.target(path), refusal }));
}

async function markedTargets(site: Site, cwd: string, folder: string): Promise<Target[]> {
  const { findings } = await scanWorkTree({ cwd, paths: [folder], fix: false });
  const paths = findings.filter(({ rule }) => rule === "conflict-marker").map(({ path }) => path);
  return [...new Set(paths)].map((path) =>
    site.target(relativePath(site.place.root, resolve(cwd, path))),
  );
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
