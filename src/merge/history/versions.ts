/** The versions of one file as lines, and the changes between them. */
import { bytesAsText, isBinaryToGit } from "../../text/encoding";
import { counted, numberLines } from "../../text/numbered-lines";
import { diff, type Edit, type Version } from "./line-diff";

export type { Edit, Version };

export interface Comparer {
  /** Of one of the contents that it was made for. */
  read(content: Uint8Array): Version;
  /** The lines with a letter or digit. Any code adds and removes the others, such as `}`. */
  readonly wordLines: readonly number[];
  /** Names, and numbers such as `1.2.0-rc.1`. */
  wordsIn(lines: readonly number[]): Set<string>;
  versionOf(lines: readonly number[]): Version;
  contentOf(version: Version): Uint8Array;
  /** Throws `LimitPassed` once the diffs of one file have cost too much. */
  edits(from: Version, to: Version): readonly Edit[];
}

/** A diff costs its lines, and the square of those that differ. This much takes about half a second. */
const MOST_WORK = 10_000_000;

const HAS_WORD = /[\w\x80-\xff]/;
const WORD = /\d[\w.-]*|[\w$\x80-\xff]+/g;

/** Equal contents get the same `Version`. */
export function comparerOf(contents: readonly Uint8Array[]): Comparer {
  const distinct = [...new Set(contents)];
  const { texts, versions } = numberLines(distinct.map(bytesAsText), (index) =>
    isBinaryToGit(distinct[index]!),
  );
  const known = new Map<Version, Map<Version, readonly Edit[]>>();
  let workLeft = MOST_WORK;

  const theOneLike = (version: Version): Version => {
    for (const other of known.keys()) if (sameLines(other.lines, version.lines)) return other;
    known.set(version, new Map());
    return version;
  };
  return {
    read: (content) => theOneLike(versions[distinct.indexOf(content)]!),
    wordLines: texts.map((_, line) => line).filter((line) => HAS_WORD.test(texts[line]!)),
    wordsIn: (lines) => new Set(lines.flatMap((line) => texts[line]!.match(WORD) ?? [])),
    versionOf: (lines) => theOneLike(counted(lines, texts)),
    contentOf: ({ lines }) => Buffer.from(lines.map((line) => texts[line]).join(""), "latin1"),
    edits(from, to) {
      const earlier = known.get(from)!.get(to);
      if (earlier) return earlier;
      const { edits, work } = diff(from, to, workLeft);
      workLeft -= work;
      known.get(from)!.set(to, edits);
      return edits;
    },
  };
}

function sameLines(these: readonly number[], those: readonly number[]): boolean {
  return (
    these === those ||
    (these.length === those.length && these.every((line, index) => line === those[index]))
  );
}

export function isAmong({ start, removed, added }: Edit, edits: readonly Edit[]): boolean {
  return edits.some(
    (edit) =>
      edit.start === start && sameLines(edit.removed, removed) && sameLines(edit.added, added),
  );
}

/** Whether none of `others` is in or next to any of `edits`. Both are edits of `version`. */
export function areApart(
  version: Version,
  edits: readonly Edit[],
  others: readonly Edit[],
): boolean {
  const reaches = others.map((other) => reachOf(version, other));
  return edits.every((edit) => {
    const [start, end] = reachOf(version, edit);
    return reaches.every(([otherStart, otherEnd]) => otherEnd < start || end < otherStart);
  });
}

/** Among lines that repeat, another diff may put the same insertion or deletion higher or lower. */
function reachOf({ lines }: Version, { start, removed, added }: Edit): [number, number] {
  const end = start + removed.length;
  if (removed.length > 0 && added.length > 0) return [start, end];
  const block = removed.length > 0 ? removed : added;
  let [up, down] = [0, 0];
  while (lines[start - 1 - up] === block.at(-1 - (up % block.length))) up++;
  while (lines[end + down] === block[down % block.length]) down++;
  return [start - up, end + down];
}

/** `onto` with the change between the other two, unless it differs from `from` in or next to that. */
export function withChange(
  { edits, versionOf }: Comparer,
  onto: Version,
  from: Version,
  to: Version,
): Version | undefined {
  if (onto === from) return to;
  const [change, others] = [edits(from, to), edits(from, onto)];
  if (!areApart(from, change, others)) return undefined;
  return versionOf(withEdits(from, [...change, ...others]));
}

function withEdits({ lines }: Version, edits: readonly Edit[]): number[] {
  let done = 0;
  const pieces = edits
    .toSorted((a, b) => a.start - b.start)
    .flatMap(({ start, removed, added }) => {
      const kept = lines.slice(done, start);
      done = start + removed.length;
      return [kept, added];
    });
  return ([] as number[]).concat(...pieces, lines.slice(done));
}
