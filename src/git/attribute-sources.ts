import { lstatSync, statSync } from "node:fs";
import { homedir } from "node:os";
import { join, resolve } from "node:path";
import { readBytes } from "../system/files";
import { foldersAbove, pathToBytes } from "../system/paths";
import { readBlobs } from "./blobs";
import type { Entry } from "./repository";
import { fieldsOf, git, linesOf, tryGit } from "./run";

/** A file of attributes. Its patterns are relative to `folder`: empty, or with a slash at the end. */
export interface AttributeSource {
  readonly folder: string;
  readonly content: Buffer;
}

/** The regular files in the index. Of an unmerged file, one version. */
export async function trackedFiles(root: string): Promise<Entry[]> {
  const entries = new Map<string, Entry>();
  for (const field of fieldsOf(await git(["ls-files", "-z", "--stage"], { cwd: root }))) {
    const [, mode, id = "", path] = /^(100\d+) (\w+) \d\t(.*)/s.exec(field) ?? [];
    if (path !== undefined) entries.set(path, { path, id, executable: mode === "100755" });
  }
  return [...entries.values()];
}

/** The files of attributes that info/attributes outranks, the weakest first. */
export async function outrankedSources(
  root: string,
  tracked: readonly Entry[],
): Promise<AttributeSource[]> {
  const outside = (await Promise.all([systemFile(root), personalFile(root)]))
    .filter((file) => file !== undefined)
    .filter((file) => statSync(file, { throwIfNoEntry: false })?.isFile())
    .map((file) => ({ folder: "", content: readBytes(file) }));
  return [...outside, ...(await workTreeSources(root, tracked))];
}

async function systemFile(cwd: string): Promise<string | undefined> {
  if (/^(?:1|true|yes|on)$/i.test(process.env.GIT_ATTR_NOSYSTEM ?? "")) return undefined;
  // Git tells where it is from 2.42.
  const { stdout } = await tryGit(["var", "GIT_ATTR_SYSTEM"], { cwd });
  return linesOf(stdout)[0] ?? "/etc/gitattributes";
}

async function personalFile(cwd: string): Promise<string> {
  const { stdout } = await tryGit(["config", "-z", "--type=path", "core.attributesFile"], { cwd });
  const usual = join(process.env.XDG_CONFIG_HOME || join(homedir(), ".config"), "git/attributes");
  return resolve(cwd, fieldsOf(stdout)[0] ?? usual);
}

async function workTreeSources(
  root: string,
  tracked: readonly Entry[],
): Promise<AttributeSource[]> {
  const untracked = fieldsOf(
    await git(["ls-files", "-zo", "--exclude-standard", ":(glob)**/.gitattributes"], { cwd: root }),
  );
  const ids = new Map(tracked.map(({ path, id }) => [path, id]));
  // Git heeds an ignored .gitattributes too. Sorting puts each folder before those inside it.
  const folders = [...new Set(["", ...ids.keys(), ...untracked].flatMap(foldersAbove))].sort();
  const sources: AttributeSource[] = [];
  for (const folder of folders) {
    const path = `${folder}.gitattributes`;
    const id = ids.get(path);
    if (isRegularFile(join(root, path)))
      sources.push({ folder, content: readBytes(join(root, path)) });
    // In a sparse checkout it may be in the index alone.
    else if (id)
      for await (const content of readBlobs(root, [id]))
        if (content) sources.push({ folder, content });
  }
  return sources;
}

/** Git follows no symlink to a .gitattributes. */
function isRegularFile(path: string): boolean {
  try {
    return lstatSync(pathToBytes(path), { throwIfNoEntry: false })?.isFile() ?? false;
  } catch {
    return false;
  }
}

/** As `git check-attr` gives it: `set`, `unset`, `unspecified` or the name of a driver. */
export async function mergeAttribute(root: string, path: string): Promise<string> {
  return fieldsOf(await git(["check-attr", "-z", "merge", "--", path], { cwd: root }))[2] ?? "";
}
