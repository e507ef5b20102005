import { parseConflicts } from "../conflict/hunks";
import type { MergeResult } from "../merge/merge";
import { reasonByLines } from "../merge/reasons";
import { commandName } from "../system/command-name";
import { decode } from "../text/encoding";
import { printable } from "../text/printable";

/** What the driver did that Git would not have done, for one line. `undefined` if nothing. */
export function describeMerge({ clean, rules, remark }: MergeResult): string | undefined {
  const favored = rules.find((rule) => rule.startsWith("favor-"))?.slice("favor-".length);
  const applied = rules.filter((rule) => !rule.startsWith("favor-") && rule !== "verify");
  const whole = clean && !favored;
  const parts = [
    applied.length > 0 && `${whole ? "resolved" : "partly resolved"} (${applied.join(", ")})`,
    remark,
    rules.includes("verify") && !favored && "the clash is marked as a conflict",
    favored && `took ${favored} where the sides conflict`,
  ];
  return parts.filter(Boolean).join("; ") || undefined;
}

const MOST_REASONS = 3;

/** `PATH:LINE: reason`, as editors link it, for the first conflicts that have more than a plain reason. */
export function describeConflicts(
  { clean, content, hunks, remark }: MergeResult,
  path: string,
  markerSize: number,
): string[] {
  if (clean) return [];
  const open = hunks.filter((hunk) => hunk.kind === "conflict");
  const blocks = parseConflicts(decode(content)?.text ?? "", markerSize).hunks;
  const marked = blocks.filter((hunk) => hunk.kind === "conflict");
  const lines = open.flatMap((conflict, at) => {
    const { reason } = conflict;
    const isTelling = reason && reason !== remark && reason !== reasonByLines(conflict);
    // Markers that a side had already would put the lines out of step.
    return isTelling && open.length === marked.length
      ? [printable(`${path}:${marked[at]!.line}: ${reason}`)]
      : [];
  });
  if (lines.length <= MOST_REASONS + 1) return lines;
  const more = `${lines.length - MOST_REASONS} more. To see all: ${commandName()} resolve --list`;
  return [...lines.slice(0, MOST_REASONS), `mergeward: ${printable(path)}: ${more}`];
}
