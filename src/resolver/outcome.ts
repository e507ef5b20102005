import { DEFAULT_MARKER_SIZE } from "../conflict/markers";
import { decode } from "../text/encoding";
import { findBlocks } from "./blocks";
import { committedTest } from "./committed";
import { readDisk } from "./disk";
import type { ConflictedFile, Problem, Target, WholeFile } from "./file";

/** What a run has come to for one file. `resolved` is finished on disk, but not staged. */
export interface Outcome {
  readonly target: Target;
  readonly state: "staged" | "resolved" | "open" | "failed";
  /** What was done and what is left, to follow the file's name. A failure's stands alone. */
  readonly account: string;
  readonly problems: readonly Problem[];
}

export function outcomeOf(
  { target }: ConflictedFile,
  state: Outcome["state"],
  account: string,
  problems: readonly Problem[] = [],
): Outcome {
  return { target, state, account, problems };
}

export function isFinished({ state }: Outcome): boolean {
  return state === "staged" || state === "resolved";
}

/** After two renames of one file, its lines are settled first, and then whether this name stays. */
export function awaitsChoice({ stages }: Target): boolean {
  return stages !== undefined && !(stages.ours && stages.theirs);
}

/** A side that was taken whole may have been committed with markers. */
export function markersOnDisk({ target, contents }: WholeFile): Problem[] {
  const bytes = readDisk(target);
  const content = bytes && decode(bytes);
  if (!content) return [];
  const isCommitted = committedTest([contents.ours, contents.theirs]);
  const background = { target, markerSize: DEFAULT_MARKER_SIZE, versions: undefined, isCommitted };
  const { blocks, malformed } = findBlocks(content, { ...background, isExample: isCommitted });
  return [...blocks, ...malformed].map(({ line }) => ({
    kind: "marker",
    line,
    message: "Conflict markers are left here. Remove them, then stage the file with git add.",
  }));
}
