import type { Auto, LineResult, MergeSettings } from "../merge/options";
import { findRoot, readSettings } from "../settings/read";
import { mergeSettingsFor } from "../settings/settings";

/** Read anew for each file, because a rebase may change them from step to step. `auto` overrides. */
export function settingsFor(
  path: string,
  lines: LineResult | undefined,
  { auto }: { readonly auto: Auto | undefined },
): MergeSettings {
  // They are needed only for a conflict, and may be in the middle of a merge themselves.
  if (lines?.clean) return { auto: auto ?? "off" };
  try {
    const settings = mergeSettingsFor(readSettings(findRoot(process.cwd())), path);
    return { ...settings, auto: auto ?? settings.auto };
  } catch (error) {
    // `git -c mergeward.auto=safe` is the way past a settings file that has a conflict itself.
    if (auto) return { auto };
    throw error;
  }
}
