import { findMarkers, type Marker } from "./markers";

/** A quote inside a string is escaped, so this matches a key and nothing else. */
const SOURCE_KEY = /"(?:source|input)"\s*:\s*/g;

/**
 * The markers that are lines of a Jupyter notebook's cells. A cell's source is a JSON string or a
 * list of them. What a cell printed is no part of it.
 */
export function findNotebookMarkers(text: string, minimumSize: number): Marker[] {
  if (!/<{7}|>{7}/.test(text)) return [];
  return [...text.matchAll(SOURCE_KEY)].flatMap((key) =>
    lineSpans(text, key.index + key[0].length).flatMap(([start, end]) =>
      findMarkers(withoutDecoration(text.slice(start, end)), minimumSize).map((marker) => ({
        ...marker,
        start,
        end,
      })),
    ),
  );
}

/** nbdime and nbdev put a marker in a cell of its own, as HTML in bold or as inline code. */
function withoutDecoration(line: string): string {
  return line.replace(/^(?:<(?:span|b)\b[^<>]*>|`|\*\*)+|(?:<\/(?:span|b)>|`|\*\*){1,4}$/g, "");
}

/** The lines of the string, or the list of strings, at an offset. Each leaves out its `\n`. */
function lineSpans(text: string, from: number): [number, number][] {
  const spans: [number, number][] = [];
  const isList = text[from] === "[";
  let start: number | undefined;
  for (let at = from; at < text.length; at++) {
    const character = text[at];
    if (start === undefined) {
      if (character === '"') start = at + 1;
      else if (character === "]" || !isList) break;
    } else if (character === '"' || character === "\n") {
      spans.push([start, at]);
      start = undefined;
    } else if (character === "\\" && /[nr]/.test(text.charAt(++at))) {
      spans.push([start, at - 1]);
      start = at + 1;
    }
  }
  return spans;
}
