/** Finds lefthook's config in a worktree. It may be YAML, JSON or TOML, and is only searched. */
import { join } from "node:path";
import type { HookName } from "../../hook/hooks";
import { withoutBlock } from "../plan/block";
import { isFile, readText } from "../plan/disk";

function configFile(root: string, stem: string): string | undefined {
  return ["yml", "yaml", "json", "jsonc", "toml"]
    .flatMap((type) => ["", ".", ".config/"].map((lead) => join(root, `${lead}${stem}.${type}`)))
    .find(isFile);
}

export function teamConfigFile(root: string): string | undefined {
  return configFile(root, "lefthook");
}

/** Where it is, or else where it would go. */
export function localConfigFile(root: string): string {
  return configFile(root, "lefthook-local") ?? join(root, "lefthook-local.yml");
}

export function usesLefthook(root: string): boolean {
  return teamConfigFile(root) !== undefined || withoutBlock(readText(localConfigFile(root))) !== "";
}

/** The folder of the scripts that are not for the team. */
export function scriptFolder(root: string): string {
  const config = `${readText(localConfigFile(root))}\n${readText(teamConfigFile(root) ?? "")}`;
  const setting = /^\s*"?source_dir_local"?\s*[:=]\s*["']?([^\s"',]+)/m.exec(config)?.[1];
  return join(root, setting ?? ".lefthook-local");
}

/** All that stands between this hook's keys and the next hook's. Empty if it is not named. */
export function sectionOf(config: string, name: HookName): string {
  const key = (hook: string): string => `^(?:["'[]*|\\s*")${hook}["']?[:.\\]]`;
  const anyHook = key("(?:pre|post|prepare|commit)-[a-z-]+");
  return config.match(new RegExp(`${key(name)}(?:(?!${anyHook})[^])*`, "gm"))?.join("") ?? "";
}
