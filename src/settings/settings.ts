import type { Auto, KindId, MergeSettings } from "../merge/options";
import type { RuleLevels } from "../rules/catalog";
import { ignoreMatcher } from "./ignore";

export const SETTINGS_FILE = ".mergeward.json";

export const VERSION_CHOICES = ["conflict", "higher"] as const;
export type Versions = (typeof VERSION_CHOICES)[number];

/** What some files get instead of the settings at the top level. */
export interface Override {
  /** Globs, read as those of `ignore` are. */
  readonly files: readonly string[];
  readonly auto?: Auto | undefined;
  readonly versions?: Versions | undefined;
  readonly kind?: KindId | undefined;
}

/** Files that a command of the project writes. Only `resolve --finish` runs it. */
export interface Generator {
  /** Globs, read as those of `ignore` are. */
  readonly files: readonly string[];
  /** A line of sh. */
  readonly run: string;
}

export interface Settings {
  /** Globs, relative to the root of the repository. */
  readonly ignore: readonly string[];
  readonly rules: RuleLevels;
  readonly auto: Auto;
  readonly versions: Versions;
  readonly overrides: readonly Override[];
  readonly generated: readonly Generator[];
}

export const DEFAULT_SETTINGS: Settings = {
  ignore: [],
  rules: {},
  auto: "safe",
  versions: "conflict",
  overrides: [],
  generated: [],
};

/** `path` is relative to the root of the repository. For each key, the last override that has it counts. */
export function mergeSettingsFor(settings: Settings, path: string): MergeSettings {
  const matching = settings.overrides.filter(({ files }) => ignoreMatcher(files)(path));
  return {
    auto: matching.findLast(({ auto }) => auto)?.auto ?? settings.auto,
    versions: matching.findLast(({ versions }) => versions)?.versions ?? settings.versions,
    generatedBy: settings.generated.findLast(({ files }) => ignoreMatcher(files)(path))?.run,
    kind: matching.findLast(({ kind }) => kind)?.kind,
  };
}
