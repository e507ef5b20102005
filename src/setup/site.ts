import { join } from "node:path";
import { Failure } from "../failure";
import { findLayout, gitVersion, type Layout } from "../git/layout";
import { isWithin, relativePath } from "../system/paths";
import { printable } from "../text/printable";
import { readRecord, type InstallRecord } from "./runtime/record";

/** A repository that mergeward is, or is to be, installed in. */
export interface Site extends Layout {
  readonly scope: "local";
  /** The folder of our own copy of the package. */
  readonly runtime: string;
  readonly record: InstallRecord | undefined;
}

/** The place of a global install: the user's own folders, and no repository. */
export interface UserSite {
  readonly scope: "global";
  /** The folder in which Git is run. */
  readonly root: string;
  readonly runtime: string;
  readonly record: InstallRecord | undefined;
  readonly attributesFile: string;
  /** The file that Git creates for the global config if the user has none. */
  readonly configFile: string;
  /** Whether the global config names a runtime. */
  readonly isConfigured: boolean;
}

export type Installation = Site | UserSite;

export class NoRepository extends Failure {}

export function isOlder(version: string, other: string): boolean {
  return version.localeCompare(other, "en", { numeric: true }) < 0;
}

export async function checkGitVersion(cwd: string): Promise<void> {
  const version = await gitVersion(cwd);
  if (isOlder(version, "2.34"))
    throw new Failure(`Git ${version} is too old. Install Git 2.34 or later.`);
}

export async function findSite(cwd: string): Promise<Site> {
  await checkGitVersion(cwd);
  const layout = await findLayout(cwd);
  if (!layout)
    throw new NoRepository(`${cwd} is not in a Git repository. Run this command inside one.`);
  return siteOf(layout);
}

export function siteOf(layout: Layout): Site {
  const runtime = join(layout.commonDir, "mergeward");
  return { ...layout, scope: "local", runtime, record: readRecord(runtime) };
}

/** A path for a message: from the root where it is inside. */
export function shown({ scope, root }: Installation, path: string): string {
  const isInside = scope === "local" && isWithin(root, path);
  return printable(isInside ? relativePath(root, path) || "." : path);
}

/** A path for the record. It stays true when the repository is moved. */
export function recorded(site: Installation, path: string): string {
  if (site.scope === "global") return path;
  const { root, commonDir } = site;
  return isWithin(commonDir, path)
    ? `.git/${relativePath(commonDir, path)}`
    : relativePath(root, path);
}

export function wasFoundEmpty(site: Installation, path: string): boolean {
  return site.record?.foundEmpty.includes(recorded(site, path)) ?? false;
}
