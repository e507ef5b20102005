import type { Entry } from "./repository";

/** One path of Git's `--raw -z` output, which has an old version for each parent. */
export interface RawChange {
  readonly path: string;
  /** Absent for a deletion, a symlink, a submodule and an unmerged path. */
  readonly now: Entry | undefined;
  readonly before: readonly (Entry | undefined)[];
}

/** `--no-relative` and the rest undo settings that would change what a diff lists. */
export const RAW_DIFF_FLAGS = [
  "--raw",
  "-z",
  "--no-abbrev",
  "--no-renames",
  "--no-relative",
  "--no-color",
  "--ignore-submodules",
];

export function parseRawChange(header: string, path: string): RawChange {
  const words = header.replace(/^:+/, "").split(" ");
  const versions = (words.length - 1) / 2;
  const entries = words.slice(0, versions).map((mode, index): Entry | undefined => {
    const id = words[versions + index]!;
    return mode.startsWith("100") && /[^0]/.test(id)
      ? { path, id, executable: mode === "100755" }
      : undefined;
  });
  return { path, now: entries.at(-1), before: entries.slice(0, -1) };
}
