/** Spares the parser most of the files that a merge brings in. It may let too much through. */
import { parse } from "jsonc-parser";
import { memoized } from "../../memoized";
import { baseName } from "../../syntax/language";
import type { Parent } from "../merge";
import type { Snapshot } from "../snapshot";
import { mayImport } from "./module";
import { projectOf } from "./project";
import { MAIN_FIELDS } from "./resolver";

const GAP = String.raw`(?:\s|/\*[^*]*\*/)*`;
const QUOTED = String.raw`["']([^"'\n]+)["']`;
const SPECIFIER = new RegExp(
  String.raw`\b(?:from|import|require)${GAP}(?:\(${GAP})?${QUOTED}`,
  "g",
);
const STAR = new RegExp(String.raw`\bexport\s*(?:type\s*)?\*\s*from\s*${QUOTED}`, "g");

/** What names a file's exports: the head of a line, or a list, a pattern or `module.exports = {…}` to its end. */
const EXPORTING =
  /(?:\/[/*]\s*)?\bexport(?:(?:s\s*=|\s*(?:(?:type|const|let|var)\s*)?[{[])[^]*?(?:\n\r?\n(?=\S)|$)|s?\b[^(=\n]*)/g;

/** Returns a function from a file of the result to its specifiers that may have lost something since the parent. */
export async function importSieve(
  parent: Parent,
  result: Snapshot,
): Promise<(path: string) => Promise<string[]>> {
  const [before, after] = [projectOf(parent), projectOf(result)];
  const specifiersIn = async (path: string, pattern: RegExp): Promise<string[]> => {
    const text = mayImport(path) ? await result.text(path) : undefined;
    return [...new Set(Array.from(text?.matchAll(pattern) ?? [], (match) => match[1]!))];
  };
  const starsIn = memoized((path) => specifiersIn(path, STAR));

  /** Whether the result lacks something of what other files see of this one. */
  const looksChanged = memoized(async (path) => {
    const earlier = parent.pathOf(path);
    if (earlier === undefined) return true;
    if (parent.files.get(earlier) === result.files.get(path)) return false;
    if (/(?:^|\/)[jt]sconfig[^/]*\.json$/.test(path)) return true;
    const isManifest = baseName(path) === "package.json";
    if (!isManifest && !mayImport(path)) return false;
    const [old, now] = await Promise.all([parent.text(earlier), result.text(path)]);
    if (isManifest) return entryPointsOf(old) !== entryPointsOf(now);
    const kept = new Set(now?.match(EXPORTING));
    return old?.match(EXPORTING)?.some((part) => !kept.has(part)) ?? false;
  });

  const losesExports = memoized(async (path) => {
    const earlier = parent.pathOf(path);
    if (earlier === undefined) return true;
    if (!(await looksChanged(path))) return false;
    const [had, has] = await Promise.all([before.exportsOf(earlier), after.exportsOf(path)]);
    return (
      [...(had?.names.keys() ?? [])].some((name) => !has?.names.has(name)) ||
      (had?.stars ?? []).some((star) => !has?.stars.includes(star))
    );
  });

  async function mayLose(importer: string, specifier: string, seen: Set<string>): Promise<boolean> {
    const target = await after.resolve(importer, specifier);
    if (target === undefined)
      return (await before.resolve(parent.pathOf(importer)!, specifier)) !== undefined;
    if (seen.has(target)) return false;
    seen.add(target);
    if (await losesExports(target)) return true;
    const below = (await starsIn(target)).map((star) => mayLose(target, star, seen));
    return (await Promise.all(below)).includes(true);
  }

  const changed = [...parent.files].filter(([path, id]) => result.files.get(path) !== id);
  const hasLoss =
    changed.some(([path]) => !result.files.has(path)) ||
    (await Promise.all(changed.map(([path]) => looksChanged(path)))).includes(true);
  return async (path) => {
    if (!hasLoss || parent.pathOf(path) === undefined) return [];
    const specifiers = await specifiersIn(path, SPECIFIER);
    const doubts = await Promise.all(specifiers.map((one) => mayLose(path, one, new Set())));
    return specifiers.filter((_, index) => doubts[index]);
  };
}

function entryPointsOf(manifest = ""): string {
  const fields = (parse(manifest) ?? {}) as Record<string, unknown>;
  return JSON.stringify(["name", "exports", "imports", ...MAIN_FIELDS].map((key) => fields[key]));
}
