import { existsSync, realpathSync } from "node:fs";
import { join } from "node:path";
import type { Repository } from "../git/reading/repository";
import { findRoot } from "../settings/read";
import { binsAround } from "./bins";
import { readDiskFile } from "./disk-file";
import { filesBelow, type Targets } from "./targets";

/** A `bin` file with no hashbang looks clean to Git's search, so the manifests add those. */
export async function pickFiles(
  { root, files, folders }: Targets,
  repository: Repository | undefined,
): Promise<{ readonly files: string[]; readonly bins: Set<string> }> {
  let picked = files;
  const searched: string[] = [];
  for (const folder of folders) {
    const below = await filesBelow(root, folder, repository);
    picked = picked.concat(below.files);
    if (below.pickedByGit) searched.push(folder && `${folder}/`);
  }
  const bins = await binsAround([...picked, ...searched], function* (manifests) {
    for (const path of manifests) yield readDiskFile(join(root, path))?.bytes;
  });
  const isReal = (path: string): boolean =>
    existsSync(path) && realpathSync(path) === path && !inSubmodule(root, path);
  const seen = new Set(picked);
  const unseen = [...bins].filter(
    (bin) =>
      !seen.has(bin) &&
      searched.some((prefix) => bin.startsWith(prefix)) &&
      isReal(join(root, bin)),
  );
  const ignored = await repository?.ignored(unseen);
  return { files: [...new Set([...picked, ...unseen.filter((bin) => !ignored?.has(bin))])], bins };
}

function inSubmodule(root: string, path: string): boolean {
  return findRoot(path) !== root;
}
