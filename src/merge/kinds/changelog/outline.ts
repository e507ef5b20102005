/** Reads a changelog as a tree: releases, the headings in them, their entries, and theirs. */
import { splitLines } from "../../../text/lines";
import type { Part } from "../parts/slots";
import { plainTitle, releaseOf, type Release } from "./release";

/** Invariant: `text` is `head`, and then each child with its gap. */
export interface Piece extends Part {
  readonly form: "file" | "release" | "heading" | "item" | "paragraph" | "link";
  readonly head: string;
  readonly start: number;
  readonly children: readonly Piece[];
  /** Of a release, or of the link that its heading refers to. */
  readonly release?: Release | undefined;
}

export interface Outline {
  readonly root: Piece;
  /** The blank lines at the end. */
  readonly tail: string;
  /** The level of the heading of what is unreleased. */
  readonly releaseLevel: number | undefined;
}

/** A piece while it is being read. */
interface Unit {
  form: Piece["form"];
  gap: string;
  head: string;
  start: number;
  /** The level of a heading, or the indentation of anything else. */
  depth: number;
  title: string;
  release?: Release | undefined;
  readonly children: Unit[];
}

const ITEM = /^[ \t]*(?:[-*+•]|\d{1,3}[.)])[ \t]/;
const FENCE = /^[ \t]*(?:[-*+] +)?(`{3,}(?!.*`)|~{3,})/;
const UNDERLINE = /^(?:={2,}|-{2,}|~{4,}|\^{3,})\s*$/;
const LINK = /^\[([^\]]+)\]:\s*\S/;
/** conventional-changelog puts an anchor above each heading, and reStructuredText may put a line. */
const ABOVE_HEADING = /^(?:<a (?:name|id)=[^>]*>\s*<\/a>|[=*#-]{4,})\s*$/;
const NO_RELEASE =
  /add|chang|fix|remov|deprecat|secur|feat|break|improv|enhanc|doc|perf|depend|misc|other|note|history|revert|refactor|internal|chore/i;

/** A heading at `releaseLevel` is a release even if it has no version, as `## Spring` has not. */
export function outlineOf(text: string, releaseLevel?: number): Outline {
  const { units, tail } = unitsOf(splitLines(text));
  const level =
    releaseLevel ??
    units.find(({ form, release }) => form === "release" && release?.isPending)?.depth;
  const root: Unit = {
    form: "file",
    gap: "",
    head: "",
    start: 0,
    depth: 0,
    title: "",
    children: [],
  };
  const open = [root];
  const lastOther = units.findLastIndex(({ form }) => form !== "link");
  for (const [index, unit] of units.entries()) {
    if (unit.form === "heading" && unit.depth === level && namesRelease(unit.title))
      [unit.form, unit.release] = ["release", { id: unit.title, isPending: false }];
    // The links at the end belong to the whole file, and not to its oldest release.
    if (unit.form === "release" || index > lastOther) open.length = 1;
    while (!holds(open.at(-1)!, unit)) open.pop();
    open.at(-1)!.children.push(unit);
    open.push(unit);
  }
  return { root: pieceOf(root, "file"), tail, releaseLevel: level };
}

/** "Bug fixes" is no release, but "MyApp 1.1 bug fix release" is. */
function namesRelease(title: string): boolean {
  return !NO_RELEASE.test(title) || /\d\.\d/.test(title);
}

function holds(outer: Unit, inner: Unit): boolean {
  if (outer.form === "file" || outer.form === "release") return true;
  if (outer.form === "heading") return inner.form !== "heading" || inner.depth > outer.depth;
  return outer.form === "item" && inner.form !== "heading" && inner.depth > outer.depth;
}

function unitsOf(lines: readonly string[]): { units: Unit[]; tail: string } {
  const units: Unit[] = [];
  let [gap, start] = ["", 0];
  for (let index = 0; index < lines.length;) {
    const last = units.at(-1);
    const { form, depth, title, release, length } = readOpening(lines, index);
    const head = length === 1 ? lines[index]! : lines.slice(index, index + length).join("");
    index += length;
    const isHeading = form === "release" || form === "heading";
    if (head.trim() === "") gap += head;
    else if (
      gap === "" &&
      form === "paragraph" &&
      (last?.form === "item" || last?.form === "paragraph")
    )
      last.head += head;
    else {
      const isTopped =
        isHeading &&
        last &&
        ABOVE_HEADING.test(last.head) &&
        (gap === "" || last.head.startsWith("<"));
      if (isTopped)
        Object.assign(last, { form, depth, title, release, head: last.head + gap + head });
      else units.push({ form, depth, title, release, gap, head, start, children: [] });
      gap = "";
    }
    start += head.length;
  }
  return { units, tail: gap };
}

type Opening = Pick<Unit, "form" | "depth" | "title" | "release"> & { readonly length: number };

/** What starts at a line, and how many lines it takes at least. */
function readOpening(lines: readonly string[], index: number): Opening {
  const [line, next] = [lines[index]!, lines[index + 1] ?? ""];
  const depth = line.search(/\S/);
  const heading = (level: number, length: number): Opening => {
    const release = releaseOf(line);
    return {
      form: release ? "release" : "heading",
      depth: level,
      title: plainTitle(line),
      release,
      length,
    };
  };
  const form = ITEM.test(line) ? "item" : "paragraph";
  const plain = { form, depth, title: line.trim(), length: 1 } as const;
  const closer =
    FENCE.exec(line)?.[1] ?? (line.startsWith("<!--") && !line.includes("-->") ? "-->" : undefined);
  if (closer) {
    let last = index + 1;
    while (last < lines.length && !lines[last]!.includes(closer)) last++;
    // One that is never closed would hide all the releases below it.
    return last < lines.length ? { ...plain, length: last + 1 - index } : plain;
  }
  const hashes = /^ ?(#{1,6})(?:[ \t]|(?=[v[]?\d+\.\d))/.exec(line)?.[1];
  if (hashes) return heading(hashes.length, 1);
  if (form === "item" || depth !== 0 || UNDERLINE.test(line)) return plain;
  if (UNDERLINE.test(next)) return heading("=-~^".indexOf(next[0]!) + 1, 2);
  const label = LINK.exec(line)?.[1];
  if (label)
    return { ...plain, form: "link", title: label.toLowerCase(), release: releaseOf(label) };
  // Plain text has lines such as `v1.2.0:` for headings.
  return line.length < 80 && !/\.\s*$/.test(line) && releaseOf(line, true) ? heading(0, 1) : plain;
}

function pieceOf(unit: Unit, key: string): Piece {
  const { form, gap, head, start, title, release } = unit;
  const copies = new Map<string, number>();
  // Copies are numbered from the bottom, since new pieces come at the top.
  const children = unit.children.toReversed().map((child) => {
    const identity = identityOf(child);
    copies.set(identity, (copies.get(identity) ?? 0) + 1);
    return pieceOf(child, `${child.form} ${copies.get(identity)} ${identity}`);
  });
  const text =
    head +
    children
      .reverse()
      .map((child) => child.gap + child.text)
      .join("");
  const label =
    form === "item" || form === "paragraph"
      ? "an entry"
      : `\`${form === "release" && release?.version ? release.id : title}\``;
  return { key, label, form, gap, head, start, children, text, release };
}

function identityOf({ form, head, title, release }: Unit): string {
  if (form === "item" || form === "paragraph") return wordingOf(head);
  return form === "release" ? release!.id : title.toLowerCase();
}

/** An entry apart from its bullet and the way its lines are broken. */
export function wordingOf(head: string): string {
  return head
    .replace(ITEM, "")
    .trim()
    .replace(/\s{2,}|[^\S ]/g, " ");
}

export function isCode({ form, head }: Piece): boolean {
  return form === "paragraph" && FENCE.test(head);
}

export function releasesOf({ children }: Piece): Piece[] {
  return children.filter(({ form }) => form === "release");
}

/** The entries in a piece, at any depth. */
export function entriesOf({ children }: Piece): Piece[] {
  return children.flatMap((child) => [
    ...(child.form === "item" || child.form === "paragraph" ? [child] : []),
    ...entriesOf(child),
  ]);
}
