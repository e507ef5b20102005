/** Versions of one file as numbers that stand for their lines, which are quick to count and compare. */
import { sharedLength } from "./lines";

export interface NumberedText {
  readonly lines: readonly number[];
  /** How often it has each line, by the line's number. */
  readonly counts: Int32Array;
}

export interface Numbering {
  /** Each distinct line, with its LF, by its number. */
  readonly texts: readonly string[];
  readonly versions: readonly NumberedText[];
}

/** The versions are read fastest if each is like the one before it. */
export function numberLines(
  versions: readonly string[],
  isOneLine: (index: number) => boolean = () => false,
): Numbering {
  const texts: string[] = [];
  const numbers = new Map<string, number>();
  /** For each line, its index where it was last met. */
  const places: number[] = [];
  let previous = { text: "", lines: [] as number[], starts: [] as number[] };

  const linesOf = (text: string, index: number): number[] => {
    const [lines, starts]: [number[], number[]] = [[], []];
    const isWhole = isOneLine(index);
    let start = 0;
    const add = (number: number): void => {
      places[number] = lines.push(number) - 1;
      starts.push(start);
      start += texts[number]!.length;
    };
    while (start < text.length) {
      const line = text.slice(start, (!isWhole && text.indexOf("\n", start) + 1) || text.length);
      let number = numbers.get(line);
      if (number === undefined) numbers.set(line, (number = texts.push(line) - 1));
      let next = (places[number] ?? previous.lines.length) + 1;
      add(number);
      // Most lines go on as in the previous version, and one comparison finds all that do.
      if (next >= previous.lines.length || previous.lines[next - 1] !== number) continue;
      const from = previous.starts[next]!;
      const end = from + sharedLength(text, start, previous.text, from);
      for (; next + 1 < previous.lines.length && previous.starts[next + 1]! <= end; next++)
        add(previous.lines[next]!);
    }
    previous = { text, lines, starts };
    return lines;
  };
  return { texts, versions: versions.map(linesOf).map((lines) => counted(lines, texts)) };
}

export function counted(lines: readonly number[], texts: Numbering["texts"]): NumberedText {
  const counts = new Int32Array(texts.length);
  for (let at = 0; at < lines.length; at++) counts[lines[at]!]!++;
  return { lines, counts };
}
