/** The driver's merge, as the resolver calls it. */
import {
  DEFAULT_MARKERS,
  parseConflicts,
  type Hunk,
  type MarkerOptions,
} from "../../conflict/hunks";
import { type Sides } from "../../conflict/sides";
import { gitLineMerge } from "../../git/merge-file";
import { diff3LineMerge } from "../../merge/diff3-lines";
import { mergeFile, type MergeResult } from "../../merge/merge";
import type { Auto, LineMerge } from "../../merge/options";
import { hasGit } from "../../system/programs";
import { decode, type Decoded } from "../../text/encoding";
import type { TextFile } from "../file";

/** Longer than any markers that the texts hold already, so that those are read as text. */
const OWN_MARKERS: MarkerOptions = { ...DEFAULT_MARKERS, size: 71, style: "diff3" };

export interface Merged {
  readonly content: Decoded;
  /** Every conflict has its base. */
  readonly hunks: readonly Hunk[];
  readonly clean: boolean;
  readonly rules: readonly string[];
}

/** `lines` is Git's merge alone. `off` still merges the header and verifies, as the driver does. */
export type Level = Auto | "lines";

/** `undefined` for what is binary, and where the merge fails. */
export function mergeSides(
  sides: Sides<Uint8Array>,
  path: string,
  level: Level,
  markers: MarkerOptions = OWN_MARKERS,
): Merged | undefined {
  const lineMerge: LineMerge = hasGit() ? gitLineMerge : diff3LineMerge;
  let result: Partial<MergeResult> | undefined;
  try {
    const lines = lineMerge(sides, markers);
    result =
      level === "lines"
        ? lines
        : mergeFile(sides, { path, auto: level, markers, lineMerge }, lines);
  } catch {
    // The conflict can still be decided without a base or a suggestion, as on a full disk.
    return undefined;
  }
  // Where nothing could be merged, the driver hands back our side as it is.
  const content = result?.content && result.content !== sides.ours && decode(result.content);
  if (!result || !content) return undefined;
  const { hunks } = parseConflicts(content.text, markers.size);
  return { content, hunks, clean: result.clean === true, rules: result.rules ?? [] };
}

const known = new WeakMap<Sides<Uint8Array>, Map<Level, Merged | undefined>>();

/** The merge of the index's versions. Each level is merged once for a file. */
export function mergeVersions({ versions, target }: TextFile, level: Level): Merged | undefined {
  if (!versions) return undefined;
  const merges = known.get(versions) ?? new Map<Level, Merged | undefined>();
  known.set(versions, merges);
  if (!merges.has(level)) merges.set(level, mergeSides(versions, target.path, level));
  return merges.get(level);
}
