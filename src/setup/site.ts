import { join } from "node:path";
import { Failure } from "../failure";
import { findLayout, gitVersion, type Layout } from "../git/layout";
import { isWithin, relativePath } from "../system/paths";
import { printable } from "../text/printable";
import { readRecord, type InstallRecord } from "./runtime/record";

/** A repository that mergeward is, or is to be, installed in. */
export interface Site extends Layout {
  /** The folder of our own copy of the package. */
  readonly runtime: string;
  readonly record: InstallRecord | undefined;
}

export class NoRepository extends Failure {}

export async function findSite(cwd: string): Promise<Site> {
  const version = await gitVersion(cwd);
  if (version.localeCompare("2.34", "en", { numeric: true }) < 0)
    throw new Failure(`Git ${version} is too old. Install Git 2.34 or later.`);
  const layout = await findLayout(cwd);
  if (!layout)
    throw new NoRepository(`${cwd} is not in a Git repository. Run this command inside one.`);
  return siteOf(layout);
}

export function siteOf(layout: Layout): Site {
  const runtime = join(layout.commonDir, "mergeward");
  return { ...layout, runtime, record: readRecord(runtime) };
}

/** A path for a message: from the root where it is inside. */
export function shown({ root }: Layout, path: string): string {
  return printable(isWithin(root, path) ? relativePath(root, path) || "." : path);
}

/** A path for the record. It stays true when the repository is moved. */
export function recorded({ root, commonDir }: Layout, path: string): string {
  return isWithin(commonDir, path)
    ? `.git/${relativePath(commonDir, path)}`
    : relativePath(root, path);
}

export function wasFoundEmpty(site: Site, path: string): boolean {
  return site.record?.foundEmpty.includes(recorded(site, path)) ?? false;
}
