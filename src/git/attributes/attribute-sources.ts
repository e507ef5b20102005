import { lstatSync, statSync } from "node:fs";
import { homedir } from "node:os";
import { join, resolve } from "node:path";
import { readBytes } from "../../system/files";
import { foldersAbove, pathToBytes } from "../../system/paths";
import type { Entry, Repository } from "../reading/repository";
import { fieldsOf, git, linesOf, tryGit } from "../run";

/** A file of attributes. Its patterns are relative to `folder`: empty, or with a slash at the end. */
export interface AttributeSource {
  readonly folder: string;
  readonly content: Buffer;
}

/** The files of attributes that info/attributes outranks, the weakest first. */
export async function outrankedSources(
  repository: Repository,
  tracked: readonly Entry[],
): Promise<AttributeSource[]> {
  const { root } = repository;
  const outside = (
    await Promise.all([
      systemFile(root),
      personalAttributesFile(root, "in this repository").then((file) => resolve(root, file)),
    ])
  )
    .filter((file) => file !== undefined)
    .filter((file) => statSync(file, { throwIfNoEntry: false })?.isFile())
    .map((file) => ({ folder: "", content: readBytes(file) }));
  return [...outside, ...(await workTreeSources(repository, tracked))];
}

async function systemFile(cwd: string): Promise<string | undefined> {
  if (/^(?:1|true|yes|on)$/i.test(process.env.GIT_ATTR_NOSYSTEM ?? "")) return undefined;
  // Git tells where it is from 2.42.
  const { stdout } = await tryGit(["var", "GIT_ATTR_SYSTEM"], { cwd });
  return linesOf(stdout)[0] ?? "/etc/gitattributes";
}

/** Git for Windows goes by HOME where that is set, and Node.js there does not. */
export function gitHome(): string {
  return process.env.HOME || homedir();
}

/** A repository may set `core.attributesFile` for itself. Git takes a relative path from its root. */
export async function personalAttributesFile(
  cwd: string,
  where: "in this repository" | "outside any repository",
): Promise<string> {
  const args = ["config", "-z", "--show-scope", "--type=path", "--get-all", "core.attributesFile"];
  const fields = fieldsOf((await tryGit(args, { cwd })).stdout);
  const named = fields.findLast(
    (_, index) =>
      index % 2 === 1 &&
      (where === "in this repository" || /^(?:system|global)$/.test(fields[index - 1]!)),
  );
  const usual = join(process.env.XDG_CONFIG_HOME || join(gitHome(), ".config"), "git/attributes");
  return named ?? usual;
}

async function workTreeSources(
  repository: Repository,
  tracked: readonly Entry[],
): Promise<AttributeSource[]> {
  const { root } = repository;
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
      for await (const content of repository.readBlobs([id]))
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
