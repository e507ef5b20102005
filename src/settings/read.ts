import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { readBytes } from "../system/files";
import { parseSettings } from "./parse";
import { DEFAULT_SETTINGS, SETTINGS_FILE, type Settings } from "./settings";

export function readSettings(root: string): Settings {
  const file = join(root, SETTINGS_FILE);
  return existsSync(file) ? parseSettings(readBytes(file), file) : DEFAULT_SETTINGS;
}

/** The root of the work tree that holds `folder`, found without Git; else `folder` itself. */
export function findRoot(folder: string): string {
  for (let at = folder; ; at = dirname(at)) {
    if (existsSync(join(at, ".git"))) return at;
    if (dirname(at) === at) return folder;
  }
}
