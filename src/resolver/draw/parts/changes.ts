import { diffArrays } from "diff";
import { splitLines, type Span } from "../../../text/lines";

const TOKEN = /\r\n?|\n|[ \t]+|[\p{L}\p{M}\d_$]+|[^]/gu;

/** A diff takes the square of its edits in time. Past these limits nothing is highlighted. */
const MOST_EDITS = 600;
const LONGEST_TEXT = 500_000;

/** Each key that scrolls draws the same few versions again. */
const MOST_REMEMBERED = 8;
let recent: { reference: string; text: string; spans: readonly Span[] }[] = [];

/** The words of `text` that `reference` does not have there. */
export function changedSpans(reference: string, text: string): readonly Span[] {
  const known = recent.find((one) => one.reference === reference && one.text === text);
  if (known) return known.spans;
  const spans = compare(reference, text);
  recent = [{ reference, text, spans }, ...recent.slice(0, MOST_REMEMBERED)];
  return spans;
}

function compare(reference: string, text: string): Span[] {
  if (reference.length + text.length > LONGEST_TEXT) return [];
  if (reference === "") return [{ start: 0, end: text.length }];
  const words = (part: string): string[] => part.match(TOKEN) ?? [];
  const spans =
    addedSpans(words(reference), words(text)) ??
    addedSpans(splitLines(reference), splitLines(text));
  // A space that happens to match would cut one change into confetti.
  return (spans ?? []).reduce<Span[]>((joined, span) => {
    const last = joined.at(-1);
    if (last && /^[ \t]*$/.test(text.slice(last.end, span.start)))
      joined[joined.length - 1] = { start: last.start, end: span.end };
    else joined.push(span);
    return joined;
  }, []);
}

function addedSpans(reference: string[], parts: string[]): Span[] | undefined {
  let at = 0;
  return diffArrays(reference, parts, { maxEditLength: MOST_EDITS })?.flatMap((change) => {
    const start = at;
    if (!change.removed) at += change.value.join("").length;
    return change.added ? [{ start, end: at }] : [];
  });
}
