/** Which files of a merge go to the driver, and which of them stop the merge. */
import type { TreeConflict } from "../git/merging/merge-tree";
import { HISTORY_RULE } from "../merge/history/history";
import { kindNameOf, SCRIPT_KIND } from "../merge/kinds/catalog";
import type { KindId } from "../merge/options";
import { extensionOf } from "../syntax/language";
import type { DriverResult } from "./as-driver";

export interface FoundFile extends TreeConflict {
  /** What Git's merge of the whole trees does with it. With `unknown`, its line merge decides. */
  readonly inGit: "clean" | "content conflict" | "tree conflict" | "unknown";
}

export interface SurveyedFile extends FoundFile {
  /** Its `merge` attribute. */
  readonly attribute: string;
  /** The `kind` that the settings give it. */
  readonly givenKind: KindId | undefined;
}

export interface Verdict {
  readonly path: string;
  readonly kind: string;
  readonly conflictsInGit: boolean;
  /** Absent if it goes through. Its kind, where the content is what conflicts. */
  readonly stoppedBy?: string | undefined;
}

type Judged = Pick<DriverResult, "outcome" | "isScript" | "rules">;

const OTHER_KIND = "other files";

/** Git's conflicts, and the other files whose content it merges. */
export function filesOfMerge(
  conflicts: readonly TreeConflict[],
  merged: readonly TreeConflict[],
): FoundFile[] {
  const inConflict = new Set(conflicts.map(({ path }) => path));
  return [
    ...conflicts.map((file): FoundFile => ({
      ...file,
      inGit: file.obstacle ? "tree conflict" : "content conflict",
    })),
    ...merged
      .filter(({ path }) => !inConflict.has(path))
      .map((file): FoundFile => ({ ...file, inGit: "clean" })),
  ];
}

/** The files whose history may be searched. */
export function conflictedPaths(files: readonly FoundFile[]): string[] {
  return files.flatMap(({ path, inGit }) =>
    inGit === "clean" || inGit === "tree conflict" ? [] : path,
  );
}

export function hasOwnAttribute({ attribute }: SurveyedFile): boolean {
  return attribute !== "unspecified" && attribute !== "mergeward";
}

/** A file with no extension may be a script, which only its content shows. History may settle any conflict. */
export function needsMerging(file: SurveyedFile): boolean {
  const mayGoToDriver =
    !hasOwnAttribute(file) &&
    (kindNameOf(file.path, file.givenKind) !== undefined ||
      extensionOf(file.path) === "" ||
      file.inGit !== "clean");
  return file.inGit !== "tree conflict" && (mayGoToDriver || file.inGit === "unknown");
}

function kindOf({ path, givenKind }: SurveyedFile, result: Judged | undefined): string {
  return (result?.isScript ? SCRIPT_KIND : kindNameOf(path, givenKind)) ?? OTHER_KIND;
}

/** The result, if the driver would get this file once it is installed, or history settles it. */
export function ofDriver<R extends Judged>(
  file: SurveyedFile,
  result: R | undefined,
): R | undefined {
  const getsIt = needsMerging(file) && !hasOwnAttribute(file);
  const isSettled = result?.outcome === "resolved" && result.rules.includes(HISTORY_RULE);
  return getsIt && (isSettled || kindOf(file, result) !== OTHER_KIND) ? result : undefined;
}

export function judgeFile(file: SurveyedFile, result: Judged | undefined): Verdict {
  const { path, inGit } = file;
  const kind = kindOf(file, result);
  const linesConflict = result?.outcome === "conflict" || result?.outcome === "resolved";
  const conflictsInGit = inGit === "unknown" ? linesConflict : inGit !== "clean";
  const facts = { path, kind, conflictsInGit };
  if (inGit === "tree conflict") return { ...facts, stoppedBy: "deleted or renamed" };
  const outcome = ofDriver(file, result)?.outcome;
  if (outcome === "broken") return { ...facts, stoppedBy: "verify" };
  const isStopped = outcome ? outcome === "conflict" : conflictsInGit;
  const cause = hasOwnAttribute(file) ? "merge attribute" : kind;
  return { ...facts, stoppedBy: isStopped ? cause : undefined };
}
