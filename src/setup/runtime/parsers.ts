/** The copies of the parser's native library, one for each platform that shares the runtime. */
import { basename, join } from "node:path";
import { messageOf } from "../../failure";
import { bindingFile, COPY_OF_UNKNOWN_PLATFORM, COPY_PREFIX } from "../../syntax/binding";
import { readBytes } from "../../system/files";
import type { Installation } from "../site";
import { holds, type Files } from "./files";

/** mergeward 0.1.0 kept one copy, of this version of the parser, whose name gave no platform. */
const FIRST_LAYOUT = { path: "dist/parser.node", prefix: "parser-0.163.0" };

export function isParser(path: string): boolean {
  return path.endsWith(".node");
}

export function parserFiles(site: Installation): {
  readonly files: Files;
  readonly notes: string[];
} {
  const files = new Map(soundCopies(site));
  try {
    const file = bindingFile();
    const bytes = readBytes(file);
    const path = `dist/${basename(file).replace(/^parser\./, `${COPY_PREFIX}.`)}`;
    const unknown = `dist/${COPY_OF_UNKNOWN_PLATFORM}`;
    if (files.get(unknown)?.equals(bytes)) files.delete(unknown);
    return { files: files.set(path, bytes), notes: [] };
  } catch (error) {
    const effect =
      files.size > 0
        ? "The copies that earlier installs made stay. Without one for this machine, merges"
        : "The hooks work, but merges";
    const note = `Warning: ${messageOf(error)}. ${effect} are left to Git. Install the package again with its optional dependencies, then run its install command.`;
    return { files, notes: [note] };
  }
}

/** A copy of another version of the parser would give trees that this runtime misreads. */
function soundCopies(site: Installation): [string, Buffer][] {
  return Object.entries(site.record?.files ?? {}).flatMap(([path, expected]) => {
    const isFirstLayout = path === FIRST_LAYOUT.path && COPY_PREFIX === FIRST_LAYOUT.prefix;
    const fits = isFirstLayout || (path.startsWith(`dist/${COPY_PREFIX}.`) && isParser(path));
    if (!fits || !holds(site.runtime, path, expected)) return [];
    const name = isFirstLayout ? `dist/${COPY_OF_UNKNOWN_PLATFORM}` : path;
    return [[name, readBytes(join(site.runtime, path))]];
  });
}
