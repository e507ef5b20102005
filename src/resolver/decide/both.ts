/** Taking both sides, which may reach beyond the markers and join several conflicts into one. */
import { wholeConflicts, withBothSides, type Conflicted } from "../../conflict/both/whole";
import type { Side } from "../../conflict/sides";
import { decode } from "../../text/encoding";
import type { Conflict, TextFile } from "../file";
import type { Decision, Decisions } from "./decision";

/** A file in the midst of being decided, and the conflict at hand. */
export interface Deciding {
  readonly file: TextFile;
  readonly decisions: Decisions;
  readonly cursor: number;
}

function withBase(file: TextFile, conflicts: readonly Conflict[]): Conflicted {
  // Markers that were committed come from another merge than the index's.
  const isOfIndex = file.versions && !conflicts.some(({ inherited }) => inherited);
  const base = isOfIndex ? decode(file.versions.base)?.text : undefined;
  return { path: file.target.path, between: file.between, conflicts, base };
}

/** The file's text with both sides in each conflict, ours first. */
export function textWithBoth(file: TextFile): string {
  return withBothSides(withBase(file, file.conflicts));
}

/** The same text, in which the conflict at hand is each side's whole insertion. */
export function madeWhole<T extends Deciding>(
  deciding: T,
): { readonly whole: T; both(first: Side): Decision } {
  const { file, decisions, cursor } = deciding;
  const standing = file.conflicts.map((conflict, at) => {
    const text = at === cursor ? undefined : decisions[at]?.text;
    return text === undefined ? conflict : { ...conflict, ours: text, theirs: text, text };
  });
  const { first, last, above, below, ours, theirs, both } = wholeConflicts(
    withBase(file, standing),
  ).find((one) => one.last >= cursor)!;
  const decide = (side: Side): Decision => ({
    kind: side === "ours" ? "both" : "both-reversed",
    text: both[side],
  });
  if (first === last && above + below === "") return { whole: deciding, both: decide };

  const spanned = (textAt: (index: number) => string): string => {
    let text = above + textAt(first);
    for (let at = first + 1; at <= last; at++) text += file.between[at]! + textAt(at);
    return text + below;
  };
  const text = spanned((at) => standing[at]!.text);
  const conflict = { ...file.conflicts[first]!, ours, theirs, base: undefined, text };
  const own = decisions[cursor];
  const decision = own && { ...own, text: spanned((at) => (decisions[at] ?? standing[at]!).text) };
  const [before, after] = [file.between[first]!, file.between[last + 1]!];
  const around = [before.slice(0, before.length - above.length), after.slice(below.length)];
  const joined = last - first + 1;
  const whole = {
    ...deciding,
    file: {
      ...file,
      conflicts: file.conflicts.toSpliced(first, joined, conflict),
      between: file.between.toSpliced(first, joined + 1, ...around),
    },
    decisions: file.conflicts.map((_, at) => decisions[at]).toSpliced(first, joined, decision),
    cursor: first,
  };
  return { whole, both: decide };
}
