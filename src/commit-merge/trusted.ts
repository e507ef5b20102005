/** The settings and attributes of one commit, with none from a work tree, Git's config or another branch. */
import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { filesOfCommit } from "../git/history/history";
import { readBlobs } from "../git/reading/blobs";
import type { GitOptions } from "../git/run";
import { parseSettings } from "../settings/parse";
import { DEFAULT_SETTINGS, SETTINGS_FILE, type Settings } from "../settings/settings";
import { baseName } from "../syntax/language";
import { isWithin, pathToBytes } from "../system/paths";

export interface Trusted {
  readonly settings: Settings;
  /** The contents of the `.gitattributes` files, by path. */
  readonly attributes: ReadonlyMap<string, Buffer>;
}

export async function readTrusted(root: string, commit: string): Promise<Trusted> {
  const files = (await filesOfCommit(root, commit)).filter(
    ({ path }) => path === SETTINGS_FILE || baseName(path) === ".gitattributes",
  );
  let settings = DEFAULT_SETTINGS;
  const attributes = new Map<string, Buffer>();
  let index = 0;
  for await (const content of readBlobs(
    root,
    files.map(({ id }) => id),
  )) {
    const { path } = files[index++]!;
    if (path !== SETTINGS_FILE) attributes.set(path, content!);
    else settings = parseSettings(content!, `${path} (as in ${commit.slice(0, 7)})`);
  }
  return { settings, attributes };
}

/**
 * The options that run Git in the scratch repository with a work tree of these files alone. It has
 * no config, so an attribute can name none of the user's drivers or filters.
 */
export function withAttributes(scratch: GitOptions, { attributes }: Trusted): GitOptions {
  const workTree = join(scratch.cwd, "attributes");
  const write = (file: string, content: Buffer | string): void => {
    mkdirSync(pathToBytes(dirname(file)), { recursive: true });
    writeFileSync(pathToBytes(file), content);
  };
  mkdirSync(workTree);
  // The results are read with markers of the usual size.
  write(join(scratch.cwd, "info/attributes"), "* !conflict-marker-size\n");
  for (const [path, content] of attributes)
    // A tree can hold an entry named `..`, though Git checks none out.
    if (isWithin(workTree, join(workTree, path))) write(join(workTree, path), content);
  return { cwd: workTree, env: { ...scratch.env, GIT_WORK_TREE: workTree } };
}
