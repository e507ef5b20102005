import type { Outcome } from "../commit-merge/as-driver";
import { groupBy } from "../multimap";
import type { Replay, ReplayedCase } from "../replay/replay";
import { count, printable } from "../text/printable";
import { toJson } from "./json";
import { share, summariseMerges, wholeMergeLines } from "./replay-merges";

interface Tally {
  readonly resolved: number;
  readonly agree: number;
  readonly equal: number;
}

function tallyOf(resolved: readonly ReplayedCase[]): Tally {
  return {
    resolved: resolved.length,
    agree: resolved.filter(({ agrees }) => agrees).length,
    equal: resolved.filter(({ equal }) => equal).length,
  };
}

function summarise({ cases }: Replay): Tally &
  Record<"cases" | "clean" | "broken" | "conflicted", number> & {
    readonly byRule: Record<string, Tally>;
  } {
  const having = (outcome: Outcome): ReplayedCase[] =>
    cases.filter((one) => one.outcome === outcome);
  const uses = having("resolved").flatMap((one) => one.rules.map((rule) => ({ rule, one })));
  const byRule = [...groupBy(uses, ({ rule }) => rule)].sort(([a], [b]) => a.localeCompare(b));
  return {
    cases: cases.length,
    clean: having("clean").length,
    broken: having("broken").length,
    conflicted: having("conflict").length + having("resolved").length,
    ...tallyOf(having("resolved")),
    byRule: Object.fromEntries(
      byRule.map(([rule, used]) => [rule, tallyOf(used.map(({ one }) => one))]),
    ),
  };
}

export function replayJson(replay: Replay): string {
  const { auto, merges, wholeMerges, suggestions, cases } = replay;
  return toJson({
    auto,
    merges,
    wholeMerges: summariseMerges(replay),
    summary: summarise(replay),
    suggestions,
    stoppedMerges: wholeMerges,
    cases: cases.filter(({ outcome }) => outcome !== "clean"),
  });
}

export function replayText(replay: Replay): string {
  const { cases, clean, broken, conflicted, resolved, agree, equal, byRule } = summarise(replay);
  const notable = notableFiles(replay);
  const lines = [
    ...notable.flatMap(describeCase),
    ...(notable.length > 0 ? [""] : []),
    ...wholeMergeLines(replay),
    "",
    `Replayed ${count(replay.merges, "merge")} with auto=${replay.auto}: ${count(cases, "file")} that both parents changed, of JS, TS and package.json.`,
    `  Clean in Git, and the same here:   ${clean}`,
    `  Clean in Git, but a broken file:   ${broken}`,
    `  Conflicts in Git:                  ${conflicted}`,
    `    resolved:                        ${share(resolved, conflicted)}`,
    `      agree with what was committed: ${share(agree, resolved)}`,
    `      the same but for whitespace:   ${share(equal, resolved)}`,
    ...(resolved > 0 ? ["", "  Rule          Resolved  Agree"] : []),
    ...Object.entries(byRule).map(
      ([rule, tally]) =>
        `  ${rule.padEnd(14)}${String(tally.resolved).padStart(8)}  ${share(tally.agree, tally.resolved)}`,
    ),
    ...(notable.some(({ agrees, diff }) => agrees === false && !diff)
      ? ["", "Add --diff to see how the results that disagree differ."]
      : []),
  ];
  return `${lines.map(printable).join("\n")}\n`;
}

type Notable = Partial<ReplayedCase> & Pick<ReplayedCase, "commit" | "path">;

/** The files of any kind that verify objects to, or whose result is not what was committed. */
function notableFiles({ cases, wholeMerges }: Replay): Notable[] {
  const files = wholeMerges.flatMap(({ commit, files }) =>
    files.map((file) => ({ commit, ...file })),
  );
  const notable = [...cases, ...files].filter(
    ({ outcome, agrees }) => outcome === "broken" || agrees === false,
  );
  return [...new Map(notable.map((file) => [file.commit + file.path, file])).values()];
}

function describeCase({ commit, path, outcome, rules = [], remark, diff }: Notable): string[] {
  const verdict = outcome === "broken" ? remark : `disagrees (${rules.join(", ")})`;
  return [`${commit.slice(0, 10)} ${path}: ${verdict}`, ...(diff?.split(/\r?\n/) ?? [])];
}
