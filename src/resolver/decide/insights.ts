/**
 * What is costly to find out. The keys and the screens only ask for it. An answer is `undefined`
 * until it has been found, and after that it stays the same, so a key acts on what was shown.
 */
import type { Side } from "../../conflict/sides";
import type { Commit } from "../../git/history/side-history";
import type { StoredEntry } from "../../review/entry";
import type { ReviewLine } from "../../review/lines";
import type { Conflict, ConflictedFile, Problem, TextFile, WholeFile } from "../file";
import type { Decisions } from "./decision";

export interface Insights {
  /** The conflict with its base, unless the user has edited it. */
  withBase(file: TextFile, index: number): Conflict | undefined;
  advice(file: TextFile, decisions: Decisions, index: number): Advice | undefined;
  problems(file: TextFile, decisions: Decisions): readonly Problem[] | undefined;
  /** What taking all its suggestions would do to a file. Empty if it has none. */
  proposal(file: TextFile, decisions: Decisions): readonly ReviewLine[] | undefined;
  /** Of one conflict; with no index, of the whole file. */
  authors(file: ConflictedFile, index?: number): Readonly<Record<Side, Authorship>> | undefined;
  moves(file: WholeFile): readonly Move[] | undefined;
  review(entry: StoredEntry): readonly ReviewLine[] | undefined;
}

export interface Suggestion {
  readonly text: string;
  /** The ids of the merge rules that made it. */
  readonly rules: readonly string[];
}

export interface Advice {
  /** Its base may be more exact than the one that was found first. */
  readonly conflict: Conflict;
  readonly reason: string;
  readonly suggestion: Suggestion | undefined;
}

export interface Authorship {
  /** Newest first. */
  readonly commits: readonly Commit[];
  /** What the commits are known to have changed. */
  readonly changed: "these lines" | "this file";
}

/** What one side did with the place of a file that the other side lacks. Paths are from the root. */
export type Move = { readonly side: Side } & (
  | { readonly kind: "renamed to" | "moved with its folder to"; readonly path: string }
  /** The side added a file of that name, whose content is too unlike to be sure. */
  | { readonly kind: "perhaps replaced by"; readonly path: string }
  /** `path` is the folder's, which has no such file. */
  | { readonly kind: "left out of the folder"; readonly path: string }
  | { readonly kind: "renamed from"; readonly path: string }
  /** The side has it at `path`, and Git followed the other side's rename of that folder. */
  | { readonly kind: "moved by Git from"; readonly path: string }
);

/** The file that an edit to a deleted file can be carried to. */
export function destinationOf({ stages }: WholeFile, moves: readonly Move[]): Move | undefined {
  if (!stages.base || (!stages.ours && !stages.theirs)) return undefined;
  return moves.find(({ kind }) =>
    ["renamed to", "moved with its folder to", "perhaps replaced by"].includes(kind),
  );
}
