import picomatch from "picomatch";
import { foldersAbove } from "../../system/paths";
import type { Blob } from "../reading/blobs";
import type { Attributes } from "../reading/repository";

interface AttributeLine {
  readonly matches: (path: string) => boolean;
  readonly values: Readonly<Record<string, string>>;
}

const UNSPECIFIED: Attributes = {
  "conflict-marker-size": "unspecified",
  text: "unspecified",
  eol: "unspecified",
};

/** Does the work of `git check-attr`, which isomorphic-git lacks. Of the macros it knows `binary`. */
export function attributeReader(
  read: (path: string) => Promise<Blob>,
  infoAttributes: Promise<Blob>,
): (paths: readonly string[]) => Promise<Map<string, Attributes>> {
  return async (paths) => {
    const overrides = parseLines(await infoAttributes, "");
    const byFolder = new Map<string, AttributeLine[]>();
    for (const folder of new Set(paths.flatMap(foldersAbove))) {
      byFolder.set(folder, parseLines(await read(`${folder}.gitattributes`), folder));
    }
    const attributesOf = (path: string): Attributes =>
      [
        ...foldersAbove(path)
          .reverse()
          .flatMap((folder) => byFolder.get(folder)!),
        ...overrides,
      ]
        .filter((line) => line.matches(path))
        .reduce((found, line) => ({ ...found, ...line.values }), UNSPECIFIED);
    return new Map(paths.map((path) => [path, attributesOf(path)]));
  };
}

function parseLines(content: Blob, folder: string): AttributeLine[] {
  return (content?.toString().split("\n") ?? []).flatMap((line) => {
    const [, quoted, plain, rest = ""] =
      /^\s*(?:"((?:[^"\\]|\\.)+)"|([^\s#]\S*))(.*)/s.exec(line) ?? [];
    const pattern = quoted?.replace(/\\(["\\])/g, "$1") ?? plain;
    if (pattern === undefined || pattern === "/") return [];
    const glob = pattern.includes("/") ? pattern.replace(/^\//, "") : `**/${pattern}`;
    const matches = picomatch(glob, { dot: true, nobrace: true, noextglob: true, nonegate: true });
    const values = Object.fromEntries((rest.match(/\S+/g) ?? []).map(parseAttribute));
    return [{ matches: (path: string) => matches(path.slice(folder.length)), values }];
  });
}

function parseAttribute(word: string): [string, string] {
  if (word === "binary") return ["text", "unset"];
  if (word.startsWith("-")) return [word.slice(1), "unset"];
  if (word.startsWith("!")) return [word.slice(1), "unspecified"];
  const [name = "", value = "set"] = word.split("=");
  return [name, value];
}
