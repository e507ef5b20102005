import type { Auto, MergeSettings } from "../merge/options";
import type { RuleLevels } from "../rules/catalog";

export const SETTINGS_FILE = ".mergeward.json";

export interface Settings {
  /** Globs, relative to the root of the repository. */
  readonly ignore: readonly string[];
  readonly rules: RuleLevels;
  readonly auto: Auto;
}

export const DEFAULT_SETTINGS: Settings = { ignore: [], rules: {}, auto: "safe" };

/** `path` is relative to the root of the repository. */
export function mergeSettingsFor({ auto }: Settings, _path: string): MergeSettings {
  return { auto };
}
