import type { ConflictStyle } from "../../conflict/hunks";
import type { Side } from "../../conflict/sides";
import { AUTO_LEVELS, type Auto } from "../../merge/options";
import { oneOf } from "../../one-of";
import { tryGitSync } from "../run";

export interface MergeConfig {
  readonly style: ConflictStyle;
  readonly auto: Auto | undefined;
  readonly favor: Side | undefined;
  /** Whether a commit's message is to name the files that the driver merged. */
  readonly trailer: boolean;
}

export const CONFLICT_STYLES: readonly ConflictStyle[] = ["merge", "diff3", "zdiff3"];

/** hooks/driver-caller.sh asks for these too. */
const KEYS = "^(mergeward\\.(auto|favor|trailer)|merge\\.conflictstyle)$";

export function readMergeConfig(cwd: string): MergeConfig {
  return parseMergeConfig(tryGitSync(["config", "--get-regexp", KEYS], { cwd }).stdout.toString());
}

/** Reads the output of `git config --get-regexp`, in which the last value of a key counts. */
export function parseMergeConfig(listing: string): MergeConfig {
  const values = new Map(
    listing.split("\n").map((line) => [line.split(" ", 1)[0], line.replace(/^\S* ?/, "")]),
  );
  const choice = <T extends string>(key: string, choices: readonly T[]): T | undefined =>
    values.get(key) ? oneOf(values.get(key), choices, `The Git setting ${key}`) : undefined;
  return {
    style: choice("merge.conflictstyle", CONFLICT_STYLES) ?? "merge",
    auto: choice("mergeward.auto", AUTO_LEVELS),
    favor: choice("mergeward.favor", ["ours", "theirs"]),
    trailer: /^(?:true|yes|on|1|)$/i.test(values.get("mergeward.trailer") ?? "false"),
  };
}
