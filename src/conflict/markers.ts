import { lineStop, nextLineStart, startsLine, type Span } from "../text/lines";

export const DEFAULT_MARKER_SIZE = 7;

/** Git leaves a BOM inside the markers. The second form is how a legacy code page reads it. */
export const LEADING_BOM = /^(?:\ufeff|\xef\xbb\xbf)/;

/** `jujutsu` heads a section of Jujutsu's form, which has no separator. */
export type MarkerKind = "open" | "base" | "separator" | "close" | "jujutsu";

/** A line that is shaped like a conflict marker. Its span takes in the line end. */
export interface Marker extends Span {
  readonly kind: MarkerKind;
  /** How often its character is repeated. */
  readonly size: number;
  readonly label: string;
  readonly indent: number;
  /** As in `<< << << <`, which is what a formatter makes of a marker. */
  readonly spaced: boolean;
  /** Git gives a marker a line of its own. A formatter may join it to the text around it. */
  readonly place: "own line" | "line start" | "inside a line";
  /** It is one character short of its `size`. */
  readonly shortened?: boolean;
}

const KINDS: Readonly<Record<string, MarkerKind>> = {
  "<": "open",
  "|": "base",
  "=": "separator",
  ">": "close",
  "%": "jujutsu",
  "+": "jujutsu",
};

export function kindOf(character: string): MarkerKind {
  return KINDS[character]!;
}

/** As Git writes it: at the start of the line and in one run. */
export function isExact(marker: Marker): boolean {
  return marker.place === "own line" && marker.indent === 0 && !marker.spaced && !marker.shortened;
}

/** Every line shaped like a marker of `minimumSize` or more, whatever surrounds it. */
export function findMarkers(text: string, minimumSize: number = DEFAULT_MARKER_SIZE): Marker[] {
  const markers: Marker[] = [];
  for (const match of text.matchAll(/^[ \t]*[<|=>%+]/gm)) {
    if (!startsLine(text, match.index)) continue;
    const marker = readMarker(text, match.index, match[0].length - 1);
    if (marker && marker.size >= minimumSize) markers.push(marker);
  }
  return markers;
}

/** Only those that are as Git writes them, which are much quicker to find. */
export function findExactMarkers(text: string, minimumSize: number): Marker[] {
  const run = new RegExp(`^([<|=>%+])\\1{${Math.max(Math.ceil(minimumSize) - 1, 0)}}`, "gm");
  return [...text.matchAll(run)]
    .flatMap(({ index }) => (startsLine(text, index) && readMarker(text, index, 0)) || [])
    .filter(isExact);
}

/** The opening and closing markers that have a label, and lack one character of `size`. */
export function findShortenedMarkers(text: string, size: number): Marker[] {
  if (!/[<>]{6} /.test(text)) return [];
  return [...text.matchAll(/^(?:<+|>+) (?=[^\s<>])/gm)].flatMap(({ index, 0: head }) => {
    const marker = head.length === size && startsLine(text, index) && readMarker(text, index, 0);
    return marker ? [{ ...marker, size, shortened: true }] : [];
  });
}

function readMarker(text: string, start: number, indent: number): Marker | undefined {
  const first = start + indent;
  const character = text[first]!;
  let end = first;
  while (text[end] === character) end++;
  let size = end - first;
  // Between Markdown's quotes, a list adds its indentation.
  const gapAt = (at: number): number =>
    (character === ">" ? [1, 3, 4, 5] : [1]).find((width) =>
      text.startsWith(" ".repeat(width) + character, at),
    ) ?? 0;
  const spaced = size < DEFAULT_MARKER_SIZE && gapAt(end) > 0;
  while (spaced && (text[end] === character || gapAt(end) > 0)) {
    end += gapAt(end) + 1;
    size++;
  }
  if (!/^[ \t\r\n]?$/.test(text.charAt(end))) return undefined;
  const kind = kindOf(character);
  const label = text.slice(end, lineStop(text, end)).trim();
  if (kind === "separator" && label !== "") return undefined;
  return {
    kind,
    size,
    label,
    indent,
    spaced,
    place: "own line",
    start,
    end: nextLineStart(text, end),
  };
}
