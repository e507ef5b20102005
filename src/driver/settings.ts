import { withGeneratedAttribute } from "../git/attributes/generated";
import type { Auto, LineResult, MergeSettings } from "../merge/options";
import { findRoot, readSettings } from "../settings/read";
import { mergeSettingsFor } from "../settings/settings";

/** Read anew for each file, because a rebase may change them from step to step. `auto` overrides. */
export function settingsFor(
  path: string,
  lines: LineResult | undefined,
  auto: Auto | undefined,
): MergeSettings {
  const cwd = findRoot(process.cwd());
  try {
    const settings = mergeSettingsFor(readSettings(cwd), path);
    return withGeneratedAttribute({ ...settings, auto: auto ?? settings.auto }, { cwd }, path);
  } catch (error) {
    // The settings file may have a conflict itself. A clean merge is still verified, and
    // `git -c mergeward.auto=safe` gets the others merged.
    if (auto || lines?.clean) return withGeneratedAttribute({ auto: auto ?? "off" }, { cwd }, path);
    throw error;
  }
}
