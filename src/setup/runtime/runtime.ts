/** The copy of the package that Git runs, which outlives node_modules and npx's cache. */
import { join } from "node:path";
import { version } from "../../../package.json";
import { Failure } from "../../failure";
import { HOOK_NAMES } from "../../hook/hooks";
import { readBytes } from "../../system/files";
import { walkFiles } from "../../system/walk";
import { repeatInstall } from "../advice";
import { joinScript } from "../hooks/join";
import { entryAt, isFile, namesIn, remove, replaceFile } from "../plan/disk";
import type { Plan } from "../plan/plan";
import { shown, type Installation } from "../site";
import { damagedFiles, digest, holds, isProgram, type Files } from "./files";
import { isSupportedNode, NODE_PATH_FILE, nodePathContent, SUPPORTED_NODE } from "./node-path";
import { isParser, parserFiles } from "./parsers";
import { FORMAT, readRecord, RECORD_FILE, type InstallRecord } from "./record";

/** The bundles sit flat in dist/. Under `git mergeward`, this is a runtime itself. */
const PACKAGE_ROOT = join(__dirname, "..");

export function isRunFromRuntime(): boolean {
  return isFile(join(PACKAGE_ROOT, NODE_PATH_FILE));
}

export async function planRuntime(
  site: Installation,
  history: Omit<InstallRecord, "format" | "version" | "files">,
): Promise<Partial<Plan>> {
  const { runtime } = site;
  const { files: parsers, notes } = parserFiles(site);
  if (!process.versions.bun && !isSupportedNode(process.version))
    notes.push(`Warning: Node.js ${process.version} is not supported. Use ${SUPPORTED_NODE}.`);
  const inOrder = [...parsers].sort(([a], [b]) => (a < b ? -1 : 1));
  const code: Files = new Map([...inOrder, ...(await packageFiles(site))]);
  const digests = Object.fromEntries([...code].map(([path, bytes]) => [path, digest(bytes)]));
  const record: InstallRecord = { format: FORMAT, version, ...history, files: digests };
  // The record goes first: by it, a runtime that was left half written is known to be so.
  const wanted: Files = new Map([
    [RECORD_FILE, Buffer.from(`${JSON.stringify(record, undefined, 2)}\n`)],
    [NODE_PATH_FILE, nodePathContent(runtime)],
    ...code,
  ]);
  const outdated = [...wanted].filter(
    ([path, bytes]) => !holds(runtime, path, digests[path] ?? digest(bytes)),
  );
  const surplus = (await walkFiles(runtime, () => false)).filter((path) => !wanted.has(path));
  if (outdated.length + surplus.length === 0) return { notes };
  const apply = (): void => {
    for (const [path, bytes] of outdated) {
      const target = join(runtime, path);
      if (entryAt(target)?.isDirectory()) remove(target);
      replaceFile(target, bytes, isProgram(path) ? 0o777 : 0o666);
    }
    for (const path of surplus) remove(join(runtime, path));
  };
  const summary = `copy mergeward ${version} to ${shown(site, runtime)}`;
  return { notes, changes: [{ summary, apply }] };
}

/** What shows that a folder with no record is not a damaged runtime, but someone's own. */
export function foreignEntries({ runtime, record }: Installation): string[] {
  const ours = [RECORD_FILE, NODE_PATH_FILE, "package.json", "dist", "hooks", "join"];
  const isOurs = (name: string): boolean => ours.includes(name) || name.startsWith(".mergeward-");
  return record ? [] : namesIn(runtime).filter((name) => !isOurs(name));
}

/** In the order of writing: what is loaded comes before what loads it. */
async function packageFiles(site: Installation): Promise<Files> {
  const record = readRecord(PACKAGE_ROOT);
  const [damaged] = record ? damagedFiles(PACKAGE_ROOT, record) : [];
  if (damaged !== undefined) {
    throw new Failure(
      `${shown(site, join(PACKAGE_ROOT, damaged))} is damaged, and the runtime cannot mend itself. ${repeatInstall(site)}`,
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
      .filter((path) => !isParser(path))
      .map((path) => [path, readBytes(join(PACKAGE_ROOT, path))] as const),
    ...HOOK_NAMES.map((name) => [`join/${name}`, Buffer.from(joinScript(name))] as const),
  ]);
}

/** Type declarations, and what a killed run left behind. */
function isNeedless(path: string): boolean {
  return path === "types/" || path.startsWith(".");
}
