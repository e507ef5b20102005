import type { ConflictHunk } from "../../conflict/hunks";
import { reasonByLines } from "../../merge/reasons";
import type { Conflict, TextFile } from "../file";
import { mergeVersions } from "./engine";
import { openAt } from "./suggest";

/** Why this is a conflict: the merge's own reason, or else what its lines show. */
export function reasonFor(file: TextFile, conflict: Conflict): string {
  if (conflict.inherited) return reasonByLines(conflict);
  const { auto } = file.target.settings;
  const hunks = mergeVersions(file, auto === "off" ? "safe" : auto)?.hunks ?? [];
  // Git's conflict may take in several of the merge's, and a short one fits into many of Git's.
  const distance = ({ ours, theirs }: ConflictHunk): number =>
    Math.abs(ours.length - conflict.ours.length) + Math.abs(theirs.length - conflict.theirs.length);
  const [closest] = openAt(hunks, conflict).sort((a, b) => distance(a) - distance(b));
  return closest?.reason ?? reasonByLines(conflict);
}
