/** What the editor is given of one conflict, and what its answer means. */
import { printHunks } from "../../conflict/hunks";
import { endsLine, locator, splitLines, withoutLineEnd } from "../../text/lines";
import type { Conflict } from "../file";
import { resultOf } from "./decision";
import type { TextWork } from "./work";

/** An editor opens at the top, and the conflict must start on its first screen. */
const LINES_OF_CONTEXT = 8;

export interface Draft {
  readonly above: string;
  readonly conflict: string;
  readonly below: string;
}

/** An open conflict is given with its base. The context ends at the neighbouring conflicts. */
export function draftOf({ file, decisions, cursor }: TextWork, conflict: Conflict): Draft {
  const marked = file.conflicts[cursor]!;
  const size = /^<{3,}/m.exec(marked.text)![0].length;
  const markers = { size, style: "diff3", labels: { ...marked.labels, base: "base" } } as const;
  const lacksBase = marked.base === undefined && conflict.base !== undefined;
  const open = lacksBase ? printHunks([conflict], markers, file.lineEnd) : marked.text;
  return {
    above: splitLines(file.between[cursor]!).slice(-LINES_OF_CONTEXT).join(""),
    conflict: decisions[cursor]?.text ?? open,
    below: splitLines(file.between[cursor + 1]!)
      .slice(0, LINES_OF_CONTEXT)
      .join(""),
  };
}

/** The conflict's new text; or, if the context was edited too, the file's, and where that starts. */
export function readDraft(
  { file, decisions, cursor }: TextWork,
  { above, below }: Draft,
  saved: string,
): { readonly conflict: string } | { readonly file: string; readonly line: number } {
  // Many editors end the last line unasked, and this one is only there as context.
  const edited = below !== "" && !endsLine(below) ? withoutLineEnd(saved) : saved;
  const fits = edited.length >= above.length + below.length;
  if (fits && edited.startsWith(above) && edited.endsWith(below))
    return { conflict: edited.slice(above.length, edited.length - below.length) };
  // Whoever replaces all that the editor shows means the conflict, and not the lines around it.
  // Only the words count, as an editor that formats on saving changes the rest of every line.
  const wordsOf = (text: string): string[] =>
    splitLines(text)
      .map((line) => line.replace(/\W/g, ""))
      .filter(Boolean);
  const [context, lines] = [wordsOf(above + below), new Set(wordsOf(edited))];
  if (context.length > 2 && !context.some((line) => lines.has(line))) return { conflict: saved };

  const { text, spans } = resultOf(file, decisions);
  const [start, end] = [spans[cursor]!.start - above.length, spans[cursor]!.end + below.length];
  return { file: text.slice(0, start) + edited + text.slice(end), line: locator(text)(start).line };
}
