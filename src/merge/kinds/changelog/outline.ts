/** Reads a changelog as a tree: releases, the headings in them, their entries, and theirs. */
import { splitLines } from "../../../text/lines";
import { entryOf, type Entry } from "../../lists/lines/entry";
import { releaseTitled, withStatus, type Release } from "./release";
import { FENCE, ITEM, unitsOf, type Unit } from "./units";

/** The file, or a release, a heading, an entry or a link, with all that is under it. */
export interface Outlined extends Entry {
  readonly key: string;
  readonly form: Unit["form"];
  readonly head: string;
  readonly start: number;
  readonly depth: Unit["depth"];
  readonly children: readonly this[];
  /** Of a release, or of the link that its heading refers to. */
  readonly release?: Release | undefined;
}

export interface Outline {
  readonly root: Outlined;
  /** The blank lines at the end. */
  readonly tail: string;
  /** The level of the heading of what is unreleased. */
  readonly releaseLevel: number | undefined;
}

const NO_RELEASE =
  /add|chang|fix|remov|deprecat|secur|feat|break|improv|enhanc|doc|perf|depend|misc|other|note|history|revert|refactor|internal|chore/i;

/**
 * A heading at `releaseLevel` is a release even if it has no version, as `## Spring` has not.
 * The releases that start within the last `oldLength` characters are not taken apart.
 */
export function outlineOf(text: string, oldLength: number, releaseLevel?: number): Outline {
  const { units, tail } = unitsOf(splitLines(text));
  demoteMisfits(units);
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
      [unit.form, unit.release] = ["release", releaseTitled(unit.title)];
    if (unit.form === "release" && units[index + 1]?.form === "paragraph")
      unit.release = withStatus(unit.release!, units[index + 1]!.head);
    // The links at the end belong to the whole file, and not to its oldest release.
    if (unit.form === "release" || index > lastOther) open.length = 1;
    while (!holds(open.at(-1)!, unit)) open.pop();
    open.at(-1)!.children.push(unit);
    open.push(unit);
  }
  for (const unit of root.children)
    if (unit.form === "release" && unit.start >= text.length - oldLength) fold(unit, text);
  return { root: outlined(root, "file"), tail, releaseLevel: level };
}

/** Makes one text of a release's entries, unless it holds a link's target or a package's heading. */
function fold(release: Unit, text: string): void {
  let last = release;
  const isOwn = (unit: Unit): boolean => {
    last = unit;
    const isForeign =
      unit.form === "link" || (unit.form === "heading" && unit.depth <= release.depth);
    return !isForeign && unit.children.every(isOwn);
  };
  if (!release.children.every(isOwn)) return;
  release.tail = text.slice(release.start + release.head.length, last.start + last.head.length);
  release.children.length = 0;
}

/** Takes back what looks like a release's heading, but does not fit in with the release above it. */
function demoteMisfits(units: readonly Unit[]): void {
  let above: Unit | undefined;
  for (const unit of units) {
    if (unit.form !== "release") continue;
    if (isPlaceholder(unit, above)) [unit.form, unit.release] = ["paragraph", undefined];
    else if (isPhrase(unit, above)) [unit.form, unit.release] = ["heading", undefined];
    else above = unit;
  }
}

/** A plain line `TBD`, in a file whose headings are marked as such. */
function isPlaceholder({ depth, release }: Unit, above: Unit | undefined): boolean {
  return depth === 0 && release!.isPending && !release!.version && (above?.depth ?? 0) > 0;
}

/** "Acme Build Kit 2.0" is a release, and neither "Upgrading from 1.0" nor "Python 3.12" within one is. */
function isPhrase({ depth, release }: Unit, above: Unit | undefined): boolean {
  const { name } = release!;
  if (!name || name === above?.release!.name) return false;
  if (above && above.depth > 0 && depth > above.depth) return true;
  return name.includes(" ") && (above ? !!above.release!.version : !namesRelease(name));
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

function outlined(unit: Unit, key: string): Outlined {
  const { form, gap, head, tail, start, depth, title, release } = unit;
  const copies = new Map<string, number>();
  // Copies are numbered from the bottom, since new pieces come at the top.
  const children = unit.children.toReversed().map((child) => {
    const identity = identityOf(child);
    copies.set(identity, (copies.get(identity) ?? 0) + 1);
    return outlined(child, `${child.form} ${copies.get(identity)} ${identity}`);
  });
  children.reverse();
  const label =
    form === "item" || form === "paragraph"
      ? "an entry"
      : `\`${form === "release" && release?.version ? release.id : title}\``;
  return entryOf<Outlined>({ key, label, form, gap, head, tail, start, depth, children, release });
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

export function isCode({ form, head }: Outlined): boolean {
  return form === "paragraph" && FENCE.test(head);
}

/** Such as `Fixes:` and `**Fixes**`. */
export function isLikeHeading({ form, head }: Outlined): boolean {
  return form === "paragraph" && /^(?:.*:|([*_]{2}).*\1)\s*$/.test(head);
}

export function releasesOf({ children }: Outlined): Outlined[] {
  return children.filter(({ form }) => form === "release");
}

/** What is nested in an item moves with it, and is left out. */
export function inReadingOrder({ children }: Outlined, pieces: Outlined[] = []): Outlined[] {
  for (const child of children) {
    pieces.push(child);
    if (child.form !== "item") inReadingOrder(child, pieces);
  }
  return pieces;
}

/** For each heading, the one of a higher level that it stands under. For a release that is a package, or a year. */
export function parentsIn(file: Outlined): Map<Outlined, Outlined | undefined> {
  const parents = new Map<Outlined, Outlined | undefined>();
  const open: Outlined[] = [];
  for (const piece of inReadingOrder(file)) {
    if (piece.form !== "release" && piece.form !== "heading") continue;
    while (open.length > 0 && open.at(-1)!.depth >= piece.depth) open.pop();
    parents.set(
      piece,
      open.findLast(({ form }) => piece.form === "heading" || form === "heading"),
    );
    open.push(piece);
  }
  return parents;
}

function isProse({ form, head }: Outlined): boolean {
  return form === "paragraph" && !/^<!--[^]*-->\s*$/.test(head);
}

/** The entries in a piece, at any depth. */
export function entriesOf({ children }: Outlined): Outlined[] {
  return children.flatMap((child) => [
    ...(child.form === "item" || isProse(child) ? [child] : []),
    ...entriesOf(child),
  ]);
}
