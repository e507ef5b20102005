import { existsSync, lstatSync, realpathSync, type Stats } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import type { Repository } from "../git/reading/repository";
import { findRoot } from "../settings/read";
import { fileFailure } from "../system/files";
import { isWithin, relativePath } from "../system/paths";
import { walkFiles } from "../system/walk";

/** The paths that the user named within one repository, or within one folder outside any. */
export interface Targets {
  readonly root: string;
  /** These are relative to the root. */
  readonly files: string[];
  readonly folders: string[];
}

/** Sorts the named paths by the repository that they are in. Symlinks are dropped. */
export function groupTargets(cwd: string, paths: readonly string[]): Targets[] {
  const groups = new Map<string, Targets>();
  for (const path of paths.length > 0 ? paths : ["."]) {
    const named = resolve(cwd, path);
    const stats = statsOf(named, path);
    if (!stats.isFile() && !stats.isDirectory()) continue;
    const real = join(realpathSync(dirname(named)), basename(named));
    const root = rootOf(cwd, stats.isFile() ? dirname(real) : real);
    const group = groups.get(root) ?? { root, files: [], folders: [] };
    groups.set(root, group);
    (stats.isFile() ? group.files : group.folders).push(relativePath(root, real));
  }
  return [...groups.values()];
}

function statsOf(path: string, shown: string): Stats {
  try {
    return lstatSync(path);
  } catch (error) {
    throw fileFailure("scan", shown, error);
  }
}

function rootOf(cwd: string, folder: string): string {
  const root = findRoot(folder);
  return !existsSync(join(root, ".git")) && isWithin(cwd, folder) ? cwd : root;
}

/** The files to read below a folder. Git picks them, unless it ignores the folder that was named. */
export async function filesBelow(
  root: string,
  folder: string,
  repository: Repository | undefined,
): Promise<{ readonly files: string[]; readonly pickedByGit: boolean }> {
  const prefix = folder && `${folder}/`;
  if (repository && (folder === "" || (await repository.ignored([prefix])).size === 0)) {
    return { files: await repository.suspectFiles(folder), pickedByGit: true };
  }
  const files = await walkFiles(join(root, folder), (path) => /(?:^|\/)node_modules\/$/.test(path));
  return { files: files.map((path) => prefix + path), pickedByGit: false };
}
