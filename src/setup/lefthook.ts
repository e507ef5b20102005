/**
 * Joins lefthook through its untracked files. It gets scripts and not commands, because it skips
 * a command when the checked-out branch has nothing to push, even if another branch is pushed.
 */
import { dirname, join } from "node:path";
import type { Entry } from "../git/repository";
import { HOOK_NAMES, type HookName } from "../hook/hooks";
import { relativePath } from "../system/paths";
import { literal } from "./attribute-patterns";
import { withoutBlock } from "./block";
import { dropBlock, putBlock } from "./block-file";
import { isEmpty, isFile, readText, remove, replaceFile } from "./disk";
import { callsCheck, joinLine } from "./join";
import { combine, type Change, type Plan } from "./plan";
import { readsRefs, SHIM_HEAD } from "./shim";
import { shown, type Site } from "./site";

const SCRIPT = "mergeward.sh";

export const excludeFile = (site: Site): string => join(site.commonDir, "info/exclude");

export function isLefthookScript(path: string): boolean {
  return readText(path).includes("call_lefthook run");
}

export function planLefthook(
  site: Site,
  names: readonly HookName[],
  tracked: readonly Entry[],
): Partial<Plan> {
  const team = readText(configFile(site.root, "lefthook") ?? "");
  const local = configFile(site.root, "lefthook-local") ?? defaultLocalFile(site.root);
  const own = withoutBlock(readText(local));
  const both = `${team}\n${own}`;
  // A hook that its config names is lefthook's as soon as it next runs, whatever is there now.
  const joined = names
    .filter((name) => isLefthookScript(join(site.hooksDir, name)) || hasSection(both, name))
    .filter((name) => !callsCheck(both, name));
  if (joined.length === 0) return {};
  const folder = scriptFolder(site.root);
  const scripts = joined.map((name) => join(folder, name, SCRIPT));
  const missing = joined.filter(
    (name) => ![team, own].some((text) => sectionOf(text, name).includes(SCRIPT)),
  );
  const editable =
    /\.ya?ml$/.test(local) &&
    !tracked.some(({ path }) => join(site.root, path) === local) &&
    !/^(?:---|[{%])/m.test(own) &&
    !missing.some((name) => hasSection(own, name));
  const ignored = [
    `/${relativePath(site.root, local)}`,
    `/${literal(relativePath(site.root, folder))}/*/${SCRIPT}`,
  ];
  const yaml = missing.flatMap(yamlFor);
  const task = [
    `lefthook runs the hooks here. Merge these lines into ${shown(site, local)}:\n`,
    ...yaml.map((line) => `    ${line}`),
  ].join("\n");
  return combine(
    { changes: putBlock(site, excludeFile(site), "the files for lefthook", ignored) },
    { changes: scripts.flatMap((path, index) => scriptChange(site, path, joined[index]!)) },
    missing.length === 0
      ? { changes: dropBlock(site, local) }
      : editable
        ? { changes: putBlock(site, local, "the checks", yaml) }
        : { tasks: [task] },
  );
}

/** For one worktree: each has its own untracked files. */
export function planLefthookRemoval(site: Site, root: string): Partial<Plan> {
  const local = configFile(root, "lefthook-local") ?? defaultLocalFile(root);
  const folder = scriptFolder(root);
  const scripts = HOOK_NAMES.map((name) => join(folder, name, SCRIPT)).filter(isFile);
  // lefthook fails on a script that is named and missing. Without a runtime, ours does nothing.
  const namer = [local, configFile(root, "lefthook") ?? ""].find((path) =>
    withoutBlock(readText(path)).includes(SCRIPT),
  );
  if (namer !== undefined && scripts.length > 0) {
    const note = `${shown(site, namer)} names ${SCRIPT}, which now does nothing. Remove those lines, and the scripts in ${shown(site, folder)}.`;
    return { changes: dropBlock(site, local), notes: [note] };
  }
  const deletions = scripts.map((path) => ({
    summary: `delete ${shown(site, path)}`,
    apply(): void {
      remove(path);
      for (const above of [dirname(path), folder]) if (isEmpty(above)) remove(above);
    },
  }));
  return { changes: [...dropBlock(site, local), ...deletions] };
}

function scriptChange(site: Site, path: string, name: HookName): Change[] {
  const text = `${SHIM_HEAD}${joinLine(name)}\n`;
  if (readText(path) === text) return [];
  const apply = (): void => replaceFile(path, Buffer.from(text), 0o777);
  return [{ summary: `write ${shown(site, path)}`, apply }];
}

function yamlFor(name: HookName): string[] {
  const options = ["runner: sh", ...(readsRefs(name) ? ["use_stdin: true"] : [])];
  return [`${name}:`, "  scripts:", `    ${SCRIPT}:`, ...options.map((line) => `      ${line}`)];
}

/** `stem` is `lefthook` or `lefthook-local`. */
function configFile(root: string, stem: string): string | undefined {
  return ["yml", "yaml", "json", "jsonc", "toml"]
    .flatMap((type) => ["", ".", ".config/"].map((lead) => join(root, `${lead}${stem}.${type}`)))
    .find(isFile);
}

function defaultLocalFile(root: string): string {
  return join(root, "lefthook-local.yml");
}

function scriptFolder(root: string): string {
  const [setting] = ["lefthook-local", "lefthook"].flatMap((stem) => {
    const text = readText(configFile(root, stem) ?? "");
    return /^\s*"?source_dir_local"?\s*[:=]\s*["']?([^\s"',]+)/m.exec(text)?.[1] ?? [];
  });
  return join(root, setting ?? ".lefthook-local");
}

function hasSection(text: string, name: HookName): boolean {
  return sectionOf(text, name) !== "";
}

/** From a hook's key to the next hook's, in YAML, JSON or TOML. */
function sectionOf(text: string, name: HookName): string {
  const key = (hook: string): string => `^(?:["'[]*|\\s*")${hook}["']?[:.\\]]`;
  const other = `(?!${name})(?:pre|post|prepare|commit)-[a-z-]+`;
  return new RegExp(`${key(name)}(?:(?!${key(other)})[^])*`, "m").exec(text)?.[0] ?? "";
}
