/** The `linguist-generated` attribute, by which a repository tells GitHub that a file is generated. */
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import type { MergeSettings } from "../../merge/options";
import { errorCode } from "../../system/files";
import { fieldsOf, GitMissing, tryGitSync, type GitOptions } from "../run";

const ATTRIBUTE = "linguist-generated";

/** Adds the lookup, which costs nothing until the merge asks. `path` is relative to `root.cwd`. */
export function withGeneratedAttribute(
  settings: MergeSettings,
  root: GitOptions,
  path: string,
): MergeSettings {
  return { ...settings, isMarkedGenerated: () => isMarkedGenerated(root, path) };
}

/** `undefined` if it is not specified, or there is no Git to ask. */
function isMarkedGenerated(root: GitOptions, path: string): boolean | undefined {
  if (!mayBeMarked(root.cwd, path)) return undefined;
  try {
    // Not on standard input: outside a repository Git exits without reading it, and the write fails.
    const { stdout } = tryGitSync(["check-attr", "-z", ATTRIBUTE, "--", path], root);
    const value = fieldsOf(stdout)[2] ?? "unspecified";
    return value === "unspecified" ? undefined : value !== "unset" && value !== "false";
  } catch (error) {
    if (error instanceof GitMissing) return undefined;
    throw error;
  }
}

/** Starting Git for each file would cost as much as its merge, and few repositories use the attribute. */
function mayBeMarked(root: string, path: string): boolean {
  const steps = path.split("/");
  const folders = steps.map((_, depth) => join(root, ...steps.slice(0, depth)));
  // Git knows where the files are for a linked worktree, a bare repository and a sparse checkout.
  if (!existsSync(join(root, ".git", "HEAD")) || !existsSync(folders.at(-1)!)) return true;
  const files = folders.map((folder) => join(folder, ".gitattributes"));
  return [join(root, ".git", "info", "attributes"), ...files].some((file) => {
    try {
      return readFileSync(file).includes(ATTRIBUTE);
    } catch (error) {
      return errorCode(error) !== "ENOENT";
    }
  });
}
