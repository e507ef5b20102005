import { readdirSync, type Dirent } from "node:fs";
import { join } from "node:path";
import { errorCode, fileFailure } from "./files";
import { pathFromBytes, pathToBytes } from "./paths";

/**
 * The regular files below a folder, relative to it. It follows no symlink and enters no `.git`.
 * `skips` is given each file, and each folder with a slash at its end.
 */
export async function walkFiles(
  folder: string,
  skips: (path: string) => boolean | Promise<boolean>,
): Promise<string[]> {
  const files: string[] = [];
  const pending = [""];
  for (let prefix = pending.pop(); prefix !== undefined; prefix = pending.pop()) {
    for (const entry of entriesOf(join(folder, prefix))) {
      // Bun, and Yarn's reader of zipped packages, give strings whatever they are asked for.
      const name =
        typeof entry.name === "string" ? entry.name : pathFromBytes(Buffer.from(entry.name));
      if (name === ".git" || !(entry.isDirectory() || entry.isFile())) continue;
      const path = prefix + name + (entry.isDirectory() ? "/" : "");
      if (!(await skips(path))) (entry.isDirectory() ? pending : files).push(path);
    }
  }
  return files;
}

function entriesOf(folder: string): Dirent<Buffer | string>[] {
  try {
    return readdirSync(pathToBytes(folder), { withFileTypes: true, encoding: "buffer" });
  } catch (error) {
    if (errorCode(error) === "ENOENT") return [];
    throw fileFailure("read", folder, error);
  }
}
