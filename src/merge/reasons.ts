import type { ConflictHunk, Hunk } from "../conflict/hunks";
import { SIDES } from "../conflict/sides";
import { groupBy } from "../multimap";
import { splitLines } from "../text/lines";

/** What can be said of a conflict from its lines alone. */
export function reasonByLines({ base, ours, theirs }: ConflictHunk): string {
  if (base === "") return "both sides added lines here";
  // Without the base, an empty side may be all that is left of an edit that both sides share.
  if (base === undefined) return "both sides changed these lines";
  if (ours === "") return "ours deleted these lines; theirs changed them";
  if (theirs === "") return "theirs deleted these lines; ours changed them";
  return "both sides changed these lines";
}

/** Gives each conflict of a line merge the reason of the finer conflict that shares most lines with it. */
export function withReasons(
  hunks: readonly Hunk[],
  finer: readonly Hunk[],
  otherwise: string | undefined,
): Hunk[] {
  const linesOf = (conflict: ConflictHunk): string[] =>
    SIDES.flatMap((side) =>
      splitLines(conflict[side])
        .filter((line) => /\w/.test(line))
        .map((line) => side + line.trim()),
    );
  const reasons = new Map(
    finer.flatMap((hunk) =>
      hunk.kind === "clean" ? [] : linesOf(hunk).map((line) => [line, hunk.reason] as const),
    ),
  );
  return hunks.map((hunk) => {
    if (hunk.kind === "clean") return hunk;
    const votes = groupBy(
      linesOf(hunk).flatMap((line) => reasons.get(line) ?? []),
      (reason) => reason,
    );
    const [best] = [...votes].sort((a, b) => b[1].length - a[1].length);
    return { ...hunk, reason: best?.[0] ?? otherwise };
  });
}
