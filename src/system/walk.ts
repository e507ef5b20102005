import { lstatSync, readdirSync, type Dirent } from "node:fs";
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
    for (const [name, entry] of entriesOf(join(folder, prefix))) {
      if (name === ".git" || !(entry.isDirectory() || entry.isFile())) continue;
      const path = prefix + name + (entry.isDirectory() ? "/" : "");
      if (!(await skips(path))) (entry.isDirectory() ? pending : files).push(path);
    }
  }
  return files;
}

/**
 * Neither Bun nor Yarn's reader of zipped packages gives types together with names as bytes. So
 * bytes are asked for only in a folder where a name is not UTF-8.
 */
function entriesOf(folder: string): [string, Pick<Dirent, "isFile" | "isDirectory">][] {
  try {
    const entries = readdirSync(pathToBytes(folder), { withFileTypes: true });
    if (!entries.some(({ name }) => name.includes("\ufffd")))
      return entries.map((entry) => [entry.name, entry]);
    return readdirSync(pathToBytes(folder), { encoding: "buffer" })
      .map((bytes) => pathFromBytes(Buffer.from(bytes)))
      .map((name) => [name, lstatSync(pathToBytes(join(folder, name)))]);
  } catch (error) {
    if (errorCode(error) === "ENOENT") return [];
    throw fileFailure("read", folder, error);
  }
}
