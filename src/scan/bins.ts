import { posix } from "node:path";
import type { Blob } from "../git/reading/blobs";
import { foldersAbove } from "../system/paths";

export type ReadFiles = (paths: readonly string[]) => AsyncIterable<Blob> | Iterable<Blob>;

/** The files named in `bin` by any `package.json` that stands beside or above one of the paths. */
export async function binsAround(paths: readonly string[], read: ReadFiles): Promise<Set<string>> {
  const folders = [...new Set(paths.flatMap(foldersAbove))];
  const bins = new Set<string>();
  let index = 0;
  for await (const manifest of read(folders.map((folder) => `${folder}package.json`))) {
    const folder = folders[index++]!;
    for (const bin of manifest ? binsOf(manifest) : []) bins.add(posix.join(folder, bin));
  }
  return bins;
}

/** A manifest that npm could not read names none. */
function binsOf(manifest: Buffer): string[] {
  if (!manifest.includes('"bin"')) return [];
  try {
    const { bin } = JSON.parse(manifest.toString().replace(/^\ufeff/, "")) as { bin?: unknown };
    const values: unknown[] = typeof bin === "object" && bin !== null ? Object.values(bin) : [bin];
    return values.filter(
      (value): value is string => typeof value === "string" && !value.startsWith(".."),
    );
  } catch {
    return [];
  }
}
