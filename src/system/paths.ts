import { isUtf8 } from "node:buffer";
import { isAbsolute, relative, sep } from "node:path";

/** A file name need not be UTF-8. Its high bytes are then carried as lone surrogates. */
export function pathFromBytes(bytes: Buffer): string {
  if (isUtf8(bytes)) return bytes.toString("utf8");
  return bytes
    .toString("latin1")
    .replace(/[\x80-\xff]/g, (byte) => String.fromCharCode(0xdc00 + byte.charCodeAt(0)));
}

export function pathToBytes(path: string): Buffer {
  const parts = path.split(/([\udc80-\udcff])/u);
  return Buffer.concat(
    parts.map((part, index) =>
      index % 2 ? Buffer.of(part.charCodeAt(0) - 0xdc00) : Buffer.from(part),
    ),
  );
}

/** As Git and its shell write paths, also on Windows. */
export function withSlashes(path: string): string {
  return path.split(sep).join("/");
}

/** With forward slashes, as Git writes paths. Empty for the folder itself. */
export function relativePath(folder: string, path: string): string {
  return withSlashes(relative(folder, path));
}

export function isWithin(folder: string, path: string): boolean {
  const way = relativePath(folder, path);
  return way !== ".." && !way.startsWith("../") && !isAbsolute(way);
}

/** The folders that hold a path of Git's, nearest first, each with its slash: `a/b/`, `a/` and ``. */
export function foldersAbove(path: string): string[] {
  const folders = [""];
  for (let at = path.indexOf("/"); at >= 0; at = path.indexOf("/", at + 1))
    folders.unshift(path.slice(0, at + 1));
  return folders;
}
