/** Whether a merge as a whole would have gone through, from what became of its files. */
import { kindNameOf, SCRIPT_KIND } from "../merge/kinds/catalog";
import { extensionOf } from "../syntax/language";
import type { Redone } from "./redo-file";
import type { Survey, SurveyedFile } from "./survey";

/** A file that Git conflicts on, or that the driver stops at though Git does not. */
export interface MergedFile extends Partial<Redone> {
  readonly path: string;
  readonly kind: string;
  readonly conflictsInGit: boolean;
  /** Absent if it would have gone through. Its kind, where the content is what conflicts. */
  readonly stoppedBy?: string | undefined;
}

export interface WholeMerge {
  readonly commit: string;
  readonly conflictsInGit: boolean;
  readonly goesThrough: boolean;
  readonly files: readonly MergedFile[];
}

export interface FileResult extends Redone {
  readonly isScript: boolean;
  readonly largestSide: number;
}

const OTHER_KIND = "other files";

/** With `merge=union`, Git does not conflict on content. */
function isUnion({ attribute, inGit }: SurveyedFile): boolean {
  return attribute === "union" && inGit !== "tree conflict";
}

function hasOwnAttribute({ attribute }: SurveyedFile): boolean {
  return attribute !== "unspecified" && attribute !== "mergeward";
}

export function countKnownConflicts({ files }: Survey): number {
  return files.filter((file) => file.inGit.endsWith("conflict") && !isUnion(file)).length;
}

/** A file with no extension may be a script, which only its content shows. */
export function needsRedoing(file: SurveyedFile): boolean {
  const mayGoToDriver =
    !hasOwnAttribute(file) &&
    (kindNameOf(file.path) !== undefined || extensionOf(file.path) === "");
  return file.inGit !== "tree conflict" && (mayGoToDriver || file.inGit === "unknown");
}

/** `undefined` for a merge that is clean with and without the driver. */
export function judgeMerge(
  { merge, files }: Survey,
  resultOf: (file: SurveyedFile) => FileResult | undefined,
): WholeMerge | undefined {
  const judged = files.flatMap((file) =>
    isUnion(file) ? [] : judgeFile(file, needsRedoing(file) ? resultOf(file) : undefined),
  );
  const notable = judged.filter(({ conflictsInGit, stoppedBy }) => conflictsInGit || stoppedBy);
  if (notable.length === 0) return undefined;
  return {
    commit: merge.id,
    conflictsInGit: notable.some(({ conflictsInGit }) => conflictsInGit),
    goesThrough: notable.every(({ stoppedBy }) => !stoppedBy),
    files: notable,
  };
}

function judgeFile(file: SurveyedFile, result: FileResult | undefined): MergedFile {
  const { path, inGit } = file;
  const kind = (result?.isScript ? SCRIPT_KIND : kindNameOf(path)) ?? OTHER_KIND;
  const linesConflict = result?.outcome === "conflict" || result?.outcome === "resolved";
  const conflictsInGit = inGit === "unknown" ? linesConflict : inGit !== "clean";
  const facts = { path, kind, conflictsInGit };
  if (inGit === "tree conflict") return { ...facts, stoppedBy: "deleted or renamed" };
  if (hasOwnAttribute(file))
    return { ...facts, stoppedBy: conflictsInGit ? "merge attribute" : undefined };
  if (!result || kind === OTHER_KIND)
    return { ...facts, stoppedBy: conflictsInGit ? kind : undefined };
  const { outcome, rules, remark, agrees, equal, diff } = result;
  const stoppedBy = outcome === "broken" ? "verify" : outcome === "conflict" ? kind : undefined;
  return { ...facts, stoppedBy, outcome, rules, remark, agrees, equal, diff };
}
