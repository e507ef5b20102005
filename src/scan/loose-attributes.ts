import { join, parse } from "node:path";
import type { Attributes } from "../git/reading/repository";
import { relativePath } from "../system/paths";
import { readDiskFile } from "./disk-file";

/**
 * The attributes of files that are in no repository, as in an exported archive. Nothing marks its
 * top, so every .gitattributes above a file counts. Paths are relative to `folder`.
 */
export async function attributesOutsideRepository(
  folder: string,
  paths: readonly string[],
): Promise<Map<string, Attributes>> {
  if (paths.length === 0) return new Map();
  const { attributeReader } = await import("../git/attributes/attribute-files");
  const top = parse(folder).root;
  const fromTop = paths.map((path) => relativePath(top, join(folder, path)));
  const read = async (path: string): Promise<Buffer | undefined> =>
    readDiskFile(join(top, path))?.bytes;
  const found = await attributeReader(read, Promise.resolve(undefined))(fromTop);
  return new Map(paths.map((path, index) => [path, found.get(fromTop[index]!)!]));
}
