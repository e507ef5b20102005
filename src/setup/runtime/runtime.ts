/** The copy of the package under the Git directory, which outlives node_modules and npx's cache. */
import { createHash } from "node:crypto";
import { join } from "node:path";
import { version } from "../../../package.json";
import { Failure, messageOf } from "../../failure";
import { HOOK_NAMES } from "../../hook/hooks";
import { BINDING_COPY, bindingFile } from "../../syntax/binding";
import { readBytes } from "../../system/files";
import { walkFiles } from "../../system/walk";
import { entryAt, isExecutable, isFile, remove, replaceFile } from "../plan/disk";
import { joinScript } from "../hooks/join";
import type { Plan } from "../plan/plan";
import { FORMAT, RECORD_FILE, type InstallRecord } from "./record";
import { shown, type Site } from "../site";

/** The bundles sit flat in dist/. Under `git mergeward`, this is a runtime itself. */
const PACKAGE_ROOT = join(__dirname, "..");

const PARSER = `dist/${BINDING_COPY}`;
export const NODE_PATH_FILE = "node-path";

/** Contents by path. */
type Files = ReadonlyMap<string, Buffer>;

export async function planRuntime(
  site: Site,
  history: Pick<InstallRecord, "shared" | "foundEmpty">,
): Promise<Partial<Plan>> {
  const { parser, notes } = parserFile();
  const code: Files = new Map([...parser, ...(await packageFiles(site))]);
  const digests = Object.fromEntries([...code].map(([path, bytes]) => [path, digest(bytes)]));
  const record: InstallRecord = { format: FORMAT, version, ...history, files: digests };
  // The record goes first: by it, a runtime that was left half written is known to be so.
  const wanted: Files = new Map([
    [RECORD_FILE, Buffer.from(`${JSON.stringify(record, undefined, 2)}\n`)],
    [NODE_PATH_FILE, Buffer.from(`${process.execPath}\n`)],
    ...code,
  ]);
  const outdated = [...wanted].filter(([path, bytes]) => !holds(site, path, digest(bytes)));
  const surplus = (await walkFiles(site.runtime, () => false)).filter((path) => !wanted.has(path));
  if (outdated.length + surplus.length === 0) return { notes };
  const apply = (): void => {
    for (const [path, bytes] of outdated) {
      const target = join(site.runtime, path);
      if (entryAt(target)?.isDirectory()) remove(target);
      replaceFile(target, bytes, isProgram(path) ? 0o777 : 0o666);
    }
    for (const path of surplus) remove(join(site.runtime, path));
  };
  const summary = `copy mergeward ${version} to ${shown(site, site.runtime)}`;
  return { notes, changes: [{ summary, apply }] };
}

/** The files of the runtime that are not as they were installed. */
export function damagedFiles(site: Site): string[] {
  if (!site.record) return [RECORD_FILE];
  return Object.entries(site.record.files)
    .filter(([path, expected]) => !holds(site, path, expected))
    .map(([path]) => path);
}

/** In the order of writing: what is loaded comes before what loads it. */
async function packageFiles(site: Site): Promise<Files> {
  const [damaged] = PACKAGE_ROOT === site.runtime && site.record ? damagedFiles(site) : [];
  if (damaged !== undefined) {
    throw new Failure(
      `${shown(site, join(site.runtime, damaged))} is damaged, and the runtime cannot mend itself. Run mergeward install from the package, or install.sh.`,
    );
  }
  const below = async (folder: string): Promise<string[]> =>
    (await walkFiles(join(PACKAGE_ROOT, folder), isNeedless))
      .map((path) => `${folder}/${path}`)
      .sort();
  const isEntry = (path: string): number => Number(/^dist\/(?:cli\.js|main\.mjs)$/.test(path));
  const bundles = (await below("dist")).sort((a, b) => isEntry(a) - isEntry(b));
  const scripts = (await below("hooks")).sort(
    (a, b) => Number(isProgram(a)) - Number(isProgram(b)),
  );
  if (!scripts.includes("hooks/merge-driver"))
    throw new Failure(`${PACKAGE_ROOT} lacks hooks/merge-driver. Get the package again.`);
  return new Map([
    // Without it, Node.js would go by the "type" of the user's own package.json.
    ["package.json", Buffer.from('{ "type": "commonjs" }\n')],
    ...[...bundles, ...scripts]
      .filter((path) => path !== PARSER)
      .map((path) => [path, readBytes(join(PACKAGE_ROOT, path))] as const),
    ...HOOK_NAMES.map((name) => [`join/${name}`, Buffer.from(joinScript(name))] as const),
  ]);
}

function parserFile(): { readonly parser: Files; readonly notes: readonly string[] } {
  try {
    return { parser: new Map([[PARSER, readBytes(bindingFile())]]), notes: [] };
  } catch (error) {
    const note = `Warning: ${messageOf(error)}. The hooks work, but merges are left to Git. Install the package again with its optional dependencies, then run install.`;
    return { parser: new Map(), notes: [note] };
  }
}

function holds({ runtime }: Site, path: string, expected: string): boolean {
  const file = join(runtime, path);
  return (isProgram(path) ? isExecutable : isFile)(file) && digest(readBytes(file)) === expected;
}

/** Type declarations, and what a killed run left behind. */
function isNeedless(path: string): boolean {
  return path === "types/" || path.startsWith(".");
}

/** Told by name, because a package manager may drop the modes. */
function isProgram(path: string): boolean {
  return /^hooks\/[^.]+$/.test(path);
}

function digest(bytes: Buffer): string {
  return createHash("sha256").update(bytes).digest("hex");
}
