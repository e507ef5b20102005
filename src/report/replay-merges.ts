/** The figures of a replay for whole merges. */
import { groupBy } from "../multimap";
import type { Replay } from "../replay/replay";
import { SETTINGS_FILE } from "../settings/settings";
import { commandName } from "../system/command-name";
import { count } from "../text/printable";

export interface WholeMergeSummary {
  /** In Git alone. */
  readonly conflicted: number;
  readonly wentThrough: number;
  /** An upper bound: no package manager or generator was run. */
  readonly leftToFinish: number;
  /** Clean in Git, and not with the driver. */
  readonly newlyStopped: number;
  readonly leftOut: number;
  readonly estimated: number;
  /** For each cause, how many of the conflicted merges it stops, and how many nothing else stops. */
  readonly stoppedBy: Record<string, { readonly merges: number; readonly alone: number }>;
  /** The files that Git conflicts on. One counts for each merge that it is in. */
  readonly byKind: Record<
    string,
    { readonly conflicted: number; readonly resolved: number; readonly agree: number }
  >;
}

export function summariseMerges({ wholeMerges, leftOut, estimated }: Replay): WholeMergeSummary {
  const conflicted = wholeMerges.filter(({ conflictsInGit }) => conflictsInGit);
  const stops = conflicted.flatMap(({ files }) => {
    const causes = new Set(files.flatMap(({ stoppedBy }) => stoppedBy ?? []));
    return [...causes].map((cause) => ({ cause, isAlone: causes.size === 1 }));
  });
  const inConflict = conflicted.flatMap(({ files }) =>
    files.filter(({ conflictsInGit }) => conflictsInGit),
  );
  return {
    conflicted: conflicted.length,
    wentThrough: conflicted.filter(({ goesThrough }) => goesThrough).length,
    leftToFinish: conflicted.filter(({ leftToFinish }) => leftToFinish).length,
    newlyStopped: wholeMerges.length - conflicted.length,
    leftOut,
    estimated,
    stoppedBy: mostFirst(
      groupBy(stops, ({ cause }) => cause),
      (alike) => ({ merges: alike.length, alone: alike.filter(({ isAlone }) => isAlone).length }),
    ),
    byKind: mostFirst(
      groupBy(inConflict, ({ kind }) => kind),
      (files) => ({
        conflicted: files.length,
        resolved: files.filter(({ stoppedBy }) => !stoppedBy).length,
        agree: files.filter(({ agrees }) => agrees).length,
      }),
    ),
  };
}

function mostFirst<T, U>(
  groups: ReadonlyMap<string, T[]>,
  tally: (members: T[]) => U,
): Record<string, U> {
  const sorted = [...groups].sort(([, a], [, b]) => b.length - a.length);
  return Object.fromEntries(sorted.map(([name, members]) => [name, tally(members)]));
}

export function share(part: number, whole: number): string {
  return `${part}${whole > 0 ? ` (${((100 * part) / whole).toFixed(1)}%)` : ""}`;
}

export function wholeMergeLines(replay: Replay): string[] {
  const {
    conflicted,
    wentThrough,
    leftToFinish,
    newlyStopped,
    leftOut,
    estimated,
    stoppedBy,
    byKind,
  } = summariseMerges(replay);
  const row = (name: string, ...cells: (string | number)[]): string =>
    `  ${name.padEnd(20)}${cells.map((cell) => String(cell).padStart(15)).join("")}`;
  const table = (head: string, rows: readonly string[]): string[] =>
    rows.length > 0 ? ["", head, ...rows] : [];
  return [
    `Git stops at ${conflicted} of ${count(replay.merges, "merge")}. With mergeward, ${share(wentThrough, conflicted)} of those would have gone through.`,
    ...(leftToFinish > 0
      ? [
          `Up to ${share(leftToFinish, conflicted)} more hold only chores for: ${commandName()} resolve --finish`,
        ]
      : []),
    ...(newlyStopped > 0
      ? [`mergeward would have stopped at ${newlyStopped} that Git lets through.`]
      : []),
    ...(leftOut > 0 ? [`Left out for their number of conflicts: ${count(leftOut, "merge")}.`] : []),
    ...(estimated > 0
      ? [
          `For ${count(estimated, "merge")} this is an estimate. Redoing one exactly takes Git 2.39 and a full clone.`,
        ]
      : []),
    ...table(
      row("What stops the rest", "Merges", "As only cause"),
      Object.entries(stoppedBy).map(([cause, { merges, alone }]) => row(cause, merges, alone)),
    ),
    ...table(
      row("Kind of file", "Conflicts", "Resolved", "Agree"),
      Object.entries(byKind).map(([kind, files]) =>
        row(
          kind,
          files.conflicted,
          share(files.resolved, files.conflicted),
          share(files.agree, files.resolved),
        ),
      ),
    ),
    ...table(
      `  What would have helped most in ${SETTINGS_FILE}`,
      replay.suggestions.map(({ settings, merges, effect }) => {
        const gain = effect === "goesThrough" ? "more through" : "more for --finish";
        return `  ${String(merges).padStart(4)} ${gain.padEnd(19)}${JSON.stringify(settings).slice(1, -1)}`;
      }),
    ),
  ];
}
