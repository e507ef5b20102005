/** Merges one file again, as the driver would, and compares the result with what was committed. */
import { createTwoFilesPatch } from "diff";
import { DEFAULT_MARKERS } from "../conflict/hunks";
import { mapSides, type Sides } from "../conflict/sides";
import { messageOf } from "../failure";
import type { Blob } from "../git/reading/blobs";
import { gitLineMerge } from "../git/merging/merge-file";
import { mergeFile, type MergeResult } from "../merge/merge";
import type { LineResult, MergeSettings } from "../merge/options";
import { decode } from "../text/encoding";
import { compare } from "./agreement";

/**
 * `clean`: Git and the driver give the same file. `broken`: Git is clean, but verify objects.
 * `resolved`: Git conflicts and the driver does not. `conflict`: both do.
 */
export type Outcome = "clean" | "broken" | "resolved" | "conflict";

export interface Redone {
  readonly rules: readonly string[];
  readonly remark?: string | undefined;
  readonly outcome: Outcome;
  /** These are for a resolved file. */
  readonly agrees?: boolean;
  readonly equal?: boolean;
  /** From the driver's result to the committed file, if asked for and they disagree. */
  readonly diff?: string | undefined;
}

export interface FileToRedo {
  readonly path: string;
  readonly sides: Sides<Buffer>;
  readonly lines: LineResult | undefined;
  /** If the merge deleted or renamed the file, nothing was committed for the result to agree with. */
  readonly committed: Blob;
}

export function redoFile(file: FileToRedo, settings: MergeSettings, withDiff: boolean): Redone {
  const { sides, lines, committed } = file;
  const { content, clean, rules, remark } = asTheDriver(file, settings);
  if (lines?.clean) return { rules, remark, outcome: clean ? "clean" : "broken" };
  if (!clean) return { rules, remark, outcome: "conflict" };
  const textOf = (bytes: Uint8Array | undefined): string => (bytes && decode(bytes)?.text) ?? "";
  const [result, wanted] = [textOf(content), textOf(committed)];
  const agreement = compare(mapSides(sides, textOf), textOf(lines?.content), result, wanted);
  const diff =
    withDiff && !agreement.agrees
      ? createTwoFilesPatch("mergeward", "committed", result, wanted).replace(/^=+\n/, "")
      : undefined;
  return { rules, remark, outcome: "resolved", ...agreement, diff };
}

/** Where the merge fails, the driver leaves Git's, and one such file must not end a long replay. */
function asTheDriver(
  { path, sides, lines }: FileToRedo,
  settings: MergeSettings,
): Omit<MergeResult, "hunks"> {
  try {
    return mergeFile(
      sides,
      { ...settings, path, markers: DEFAULT_MARKERS, lineMerge: gitLineMerge },
      lines,
    );
  } catch (error) {
    return {
      ...(lines ?? { content: sides.ours, clean: false }),
      rules: [],
      remark: `left to Git's own merge. ${messageOf(error)}`,
    };
  }
}
