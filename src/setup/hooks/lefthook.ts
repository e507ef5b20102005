/**
 * Joins lefthook through its untracked files. It gets scripts and not commands, because it skips
 * a command when the checked-out branch has nothing to push, even if another branch is pushed.
 */
import { dirname, join } from "node:path";
import { trackedFiles } from "../../git/reading/tracked-files";
import { worktreeRoots } from "../../git/layout";
import { HOOK_NAMES, type HookName } from "../../hook/hooks";
import { relativePath } from "../../system/paths";
import { literal } from "../attributes/attribute-patterns";
import { dropBlock, putBlock } from "../plan/block-file";
import { isEmpty, isFile, readText, remove, replaceFile } from "../plan/disk";
import { callsCheck, joinLine } from "./join";
import {
  localConfigFile,
  readLefthookConfig,
  scriptFolder,
  sectionOf,
  takesLines,
  teamConfigFile,
  usesLefthook,
} from "./lefthook-config";
import { combine, type Change, type Plan } from "../plan/plan";
import { readsRefs, SHIM_HEAD } from "./shim";
import { shown, type Site } from "../site";

const SCRIPT = "mergeward.sh";

export const excludeFile = (site: Site): string => join(site.commonDir, "info/exclude");

/** A script that lefthook left behind, with no config to run, is a hook like any other. */
export function isRunByLefthook(site: Site, name: HookName): boolean {
  return usesLefthook(site.root) && isLefthookScript(readText(join(site.hooksDir, name)));
}

export function isLefthookScript(hook: string): boolean {
  return hook.includes("call_lefthook run");
}

/** Each worktree has untracked files of its own. */
export async function planLefthook(site: Site, names: readonly HookName[]): Promise<Plan> {
  const roots = site.bare ? [] : (await worktreeRoots(site)).filter(usesLefthook);
  const plans = await Promise.all(roots.map((root) => planWorktree(site, root, names)));
  const ignored = [...new Set(roots.flatMap(untrackedPatterns))].sort();
  const exclude = (): Change[] =>
    putBlock(site, excludeFile(site), "the files for lefthook", ignored);
  return combine({ changes: roots.length > 0 ? exclude() : [] }, ...plans);
}

async function planWorktree(site: Site, root: string, names: readonly HookName[]): Promise<Plan> {
  const local = localConfigFile(root);
  const configs = [teamConfigFile(root), local].map(readLefthookConfig);
  // A hook that the config names is lefthook's as soon as it next runs, whatever is there now.
  const joined = names
    .filter((name) => isRunByLefthook(site, name) || sectionOf(configs, name) !== undefined)
    .filter((name) => !callsCheck(sectionOf(configs, name) ?? "", name));
  const scripts = { changes: joined.flatMap((name) => scriptChange(site, root, name)) };
  const missing = joined.filter((name) => !sectionOf(configs, name)?.includes(SCRIPT));
  if (missing.length === 0) return combine(scripts, { changes: dropBlock(site, local) });
  const yaml = missing.flatMap(yamlFor);
  const editable =
    takesLines(local, yaml) &&
    !(await trackedFiles(root)).some(({ path }) => join(root, path) === local);
  if (editable) return combine(scripts, { changes: putBlock(site, local, "the checks", yaml) });
  const intro = `lefthook runs the hooks here. Merge these lines into ${shown(site, local)}:\n`;
  const task = [intro, ...yaml.map((line) => `    ${line}`)].join("\n");
  return combine(scripts, { changes: dropBlock(site, local), tasks: [task] });
}

function untrackedPatterns(root: string): string[] {
  const anchored = (path: string): string => `/${literal(relativePath(root, path))}`;
  return [anchored(localConfigFile(root)), `${anchored(scriptFolder(root))}/*/${SCRIPT}`];
}

export function planLefthookRemoval(site: Site, root: string): Partial<Plan> {
  const local = localConfigFile(root);
  const folder = scriptFolder(root);
  const scripts = HOOK_NAMES.map((name) => join(folder, name, SCRIPT)).filter(isFile);
  // lefthook fails on a script that is named and missing. Without a runtime, ours does nothing.
  const namer = [local, teamConfigFile(root)].find((path) =>
    [...readLefthookConfig(path).sections.values()].some((section) => section.includes(SCRIPT)),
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

function scriptChange(site: Site, root: string, name: HookName): Change[] {
  const path = join(scriptFolder(root), name, SCRIPT);
  const text = `${SHIM_HEAD}${joinLine(name)}\n`;
  if (readText(path) === text) return [];
  const apply = (): void => replaceFile(path, Buffer.from(text), 0o777);
  return [{ summary: `write ${shown(site, path)}`, apply }];
}

function yamlFor(name: HookName): string[] {
  const options = ["runner: sh", ...(readsRefs(name) ? ["use_stdin: true"] : [])];
  return [`${name}:`, "  scripts:", `    ${SCRIPT}:`, ...options.map((line) => `      ${line}`)];
}
