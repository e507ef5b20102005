/** `merge --explain`: what the merge saw, and why it came out as it did. */
import { diffArrays } from "diff";
import { SIDES, type Sides } from "../conflict/sides";
import { kindNameOf } from "../merge/kinds/catalog";
import type { MergeResult } from "../merge/merge";
import type { Auto } from "../merge/options";
import type { TraceEvent } from "../merge/probe";
import { MERGE_RULES, type MergeRule } from "../merge/rules";
import { MOST_CHANGES } from "../merge/sequence";
import { STOP_RULES } from "../merge/stop-rules";
import { groupBy } from "../multimap";
import { splitLines } from "../text/lines";
import { count, printable } from "../text/printable";

export interface TracedMerge {
  readonly path: string;
  readonly sides: Sides<Uint8Array>;
  readonly auto: Auto | undefined;
  /** `undefined` for a binary file. */
  readonly isCleanByLines: boolean | undefined;
  readonly events: readonly TraceEvent[];
  readonly result: MergeResult;
}

export function explainMerge({
  path,
  sides,
  auto,
  isCleanByLines,
  events,
  result,
}: TracedMerge): string {
  const of = <Kind extends TraceEvent["kind"]>(kind: Kind): Extract<TraceEvent, { kind: Kind }>[] =>
    events.filter((event): event is Extract<TraceEvent, { kind: Kind }> => event.kind === kind);
  const byLines =
    isCleanByLines === undefined
      ? "binary"
      : isCleanByLines
        ? "the lines merge cleanly"
        : "the lines conflict";
  const facts = [kindNameOf(path) ?? "no kind by its name", byLines, auto && `auto=${auto}`];
  const conflicts = result.hunks.flatMap((hunk) => (hunk.kind === "conflict" ? hunk.reason! : []));
  // Of a component, only the scripts are traced.
  const hasMarkup = /\.(?:vue|svelte|astro)$/i.test(path);
  const remarks = result.remark && !conflicts.includes(result.remark) ? [result.remark] : [];
  const sections: [string, readonly string[]][] = [
    ...SIDES.map((side): [string, string[]] => {
      const traced = of("change").flatMap((event) => (event.side === side ? event.text : []));
      const isByLines = isCleanByLines !== undefined && (traced.length === 0 || hasMarkup);
      return [
        `Changes of ${side}`,
        [...traced, ...(isByLines ? changedLines(sides.base, sides[side]) : [])],
      ];
    }),
    // `auto=all` merges twice, and a rule may find one thing from both sides.
    ["Paired", [...new Set(of("pair").map(({ text }) => text))]],
    [
      "Rules and checks that objected",
      [...groupBy(of("stop"), ({ rule }) => rule)].flatMap(([rule, found]) => [
        `${rule}: ${STOP_RULES[rule].says}`,
        ...new Set(
          found.map(({ text, isDoubt }) => `  ${text}${isDoubt ? " (only a doubt)" : ""}`),
        ),
      ]),
    ],
    ["Rules applied", result.rules.map((rule) => `${rule}: ${MERGE_RULES[rule as MergeRule]}`)],
    ["Notes", [...of("note").map(({ text }) => text), ...remarks]],
  ];
  return [
    `${printable(path)}: ${facts.filter(Boolean).join("; ")}\n`,
    ...sections.map(([title, lines]) => (lines.length > 0 ? section(title, lines) : "")),
    section(
      `Result: ${result.clean ? "clean" : count(Math.max(conflicts.length, 1), "conflict")}`,
      conflicts,
    ),
  ].join("");
}

function section(title: string, lines: readonly string[]): string {
  return `\n${title}\n${lines.map((line) => `  ${printable(line)}\n`).join("")}`;
}

/** For a kind that traces no changes of its own, and for a merge that needed no parser. */
function changedLines(base: Uint8Array, side: Uint8Array): string[] {
  const [old, now] = [base, side].map((bytes) => splitLines(Buffer.from(bytes).toString()));
  const parts = diffArrays(old!, now!, { maxEditLength: MOST_CHANGES });
  if (!parts) return [`changed more than ${MOST_CHANGES} lines`];
  const next = { base: 1, side: 1 };
  return parts.flatMap(({ added, removed, value }) => {
    const where = added ? `line ${next.side}` : `the base's line ${next.base}`;
    if (!added) next.base += value.length;
    if (!removed) next.side += value.length;
    if (!added && !removed) return [];
    const first = (value.find((text) => text.trim()) ?? "").trim().slice(0, 60);
    return `${added ? "added" : "deleted"} ${count(value.length, "line")} at ${where}${first && `: ${first}`}`;
  });
}
