/** Whether a merge as a whole would have gone through, from what became of its files. */
import {
  judgeFile,
  needsMerging,
  ofDriver,
  type SurveyedFile,
  type Verdict,
} from "../commit-merge/verdict";
import type { FileResult, Redone } from "./redo-file";
import type { Survey } from "./survey";

/** A file that Git conflicts on, or that the driver stops at though Git does not. */
export type MergedFile = Verdict & Partial<Redone>;

export interface WholeMerge {
  readonly commit: string;
  readonly conflictsInGit: boolean;
  readonly goesThrough: boolean;
  readonly files: readonly MergedFile[];
}

/** With `merge=union`, Git does not conflict on content. */
function isUnion({ attribute, inGit }: SurveyedFile): boolean {
  return attribute === "union" && inGit !== "tree conflict";
}

export function countKnownConflicts({ files }: Survey): number {
  return files.filter((file) => file.inGit.endsWith("conflict") && !isUnion(file)).length;
}

/** `undefined` for a merge that is clean with and without the driver. */
export function judgeMerge(
  { merge, files }: Survey,
  resultOf: (file: SurveyedFile) => FileResult | undefined,
): WholeMerge | undefined {
  const judged = files
    .filter((file) => !isUnion(file))
    .map((file): MergedFile => {
      const result = needsMerging(file) ? resultOf(file) : undefined;
      const verdict = judgeFile(file, result);
      const own = ofDriver(file, result);
      if (!own) return verdict;
      const { outcome, rules, remark, agrees, equal, diff } = own;
      return { ...verdict, outcome, rules, remark, agrees, equal, diff };
    });
  const notable = judged.filter(({ conflictsInGit, stoppedBy }) => conflictsInGit || stoppedBy);
  if (notable.length === 0) return undefined;
  return {
    commit: merge.id,
    conflictsInGit: notable.some(({ conflictsInGit }) => conflictsInGit),
    goesThrough: notable.every(({ stoppedBy }) => !stoppedBy),
    files: notable,
  };
}
