/** Joins two runs of items. An item that both have comes once; each other item comes whole. */
import { diffArrays } from "diff";
import { withoutLineEnd, type Span } from "../../text/lines";
import { LIST_ENTRY, withoutComma, type Outline } from "./outline";

/** A file with one side in the place of each conflict. */
export interface View extends Outline {
  readonly lines: readonly string[];
  readonly isJson: boolean;
}

/** Some lines of a view. */
export interface Run extends Span {
  readonly view: View;
  isAdded(line: number): boolean;
}

export interface Union {
  readonly lines: readonly string[];
  /** For each of the two runs, its lines that stand for one of the other's too. */
  readonly single: readonly [ReadonlySet<number>, ReadonlySet<number>];
}

/** A diff takes the square of its edits in time. Past this, each item comes twice. */
const MOST_EDITS = 1000;
/** Items that lie deeper come twice, so that the stack holds. */
const DEEPEST = 200;

export function unionOf(first: Run, second: Run): Union {
  const single = [new Set<number>(), new Set<number>()] as const;
  const join = (one: Run, other: Run, depth: number): string[] => {
    const [these, those] = [itemsOf(one), itemsOf(other)];
    const parts: Part[] = [];
    let [here, there] = [0, 0];
    const addOwnUpTo = (hereEnd: number, thereEnd: number): void => {
      for (const item of inTurn(these.slice(here, hereEnd), those.slice(there, thereEnd)))
        parts.push({ item, lines: item.view.lines.slice(item.start, item.end) });
      [here, there] = [hereEnd + 1, thereEnd + 1];
    };
    for (const [at, otherAt] of depth < DEEPEST ? pairsOf(these, those) : []) {
      addOwnUpTo(at, otherAt);
      const [item, twin] = [these[at]!, those[otherAt]!];
      single[0].add(item.start);
      single[1].add(twin.start);
      const { view, start } = headOf(twin).endsWith(",") ? twin : item;
      const inner = join(bodyOf(item), bodyOf(twin), depth + 1);
      parts.push({ item, lines: [view.lines[start]!, ...inner] });
    }
    addOwnUpTo(these.length, those.length);
    const last = parts.findLastIndex(({ item }) => isMember(item));
    return parts.flatMap((part, at) => (at < last ? withComma(part) : part.lines));
  };
  return { lines: join(first, second, 0), single };
}

interface Part {
  readonly item: Run;
  readonly lines: readonly string[];
}

function itemsOf(run: Run): Run[] {
  const items: Run[] = [];
  for (let start = run.start; start < run.end; start = items.at(-1)!.end)
    items.push({ ...run, start, end: Math.min(run.view.ends[start]!, run.end) });
  return items;
}

const headOf = ({ view, start }: Run): string => view.words[start]!;
const bodyOf = (item: Run): Run => ({ ...item, start: item.start + 1 });
const isBlank = (item: Run): boolean => headOf(item) === "";
const isMember = ({ view, start }: Run): boolean => /named/.test(view.roles[start]!);

/** The places of the items that are one and the same in both lists. */
function pairsOf(these: readonly Run[], those: readonly Run[]): [number, number][] {
  const [one, other] = [identities(these), identities(those)];
  const isSame = (a: Identity, b: Identity): boolean =>
    a.head === b.head &&
    (a.isOnly || b.isOnly || (a.content !== undefined && a.content === b.content));
  const alsoIn = (all: readonly Identity[], rest: readonly Identity[]): Identity[] => {
    const heads = new Set(rest.map(({ head }) => head));
    return all.filter(({ head }) => heads.has(head));
  };
  const [left, right] = [alsoIn(one, other), alsoIn(other, one)];
  const pairs: [number, number][] = [];
  let [here, there] = [0, 0];
  const changes = diffArrays(left, right, { comparator: isSame, maxEditLength: MOST_EDITS });
  for (const { added, removed, count } of changes ?? []) {
    for (let at = 0; at < count && !added && !removed; at++)
      pairs.push([left[here + at]!.place, right[there + at]!.place]);
    if (!added) here += count;
    if (!removed) there += count;
  }
  return pairs;
}

interface Identity {
  readonly place: number;
  readonly head: string;
  /** Its first line says which item it is. */
  readonly isOnly: boolean;
  /** Otherwise all its text does. A blank line or a `---` has none, and only parts other items. */
  readonly content: string | undefined;
}

function identities(items: readonly Run[]): Identity[] {
  const all: Identity[] = [];
  for (let place = items.length - 1; place >= 0; place--) {
    const { view, start, end, isAdded } = items[place]!;
    const role = view.roles[start]!;
    const head = withoutComma(view.lines[start]!.trimEnd());
    const text = withoutComma(view.words.slice(start, end).join("\n"));
    // One `// eslint-disable-next-line` cannot serve two lines.
    const content = role === "label" ? `${text}\n${all.at(-1)?.content ?? ""}` : text;
    const isOnly = role === "named" || role === "closer" || !isAdded(start);
    all.push({ place, head, isOnly, content: /[\p{L}\d]/u.test(text) ? content : undefined });
  }
  return all.reverse();
}

/** One side's own items and then the other's, with the blank lines that either has between items. */
function inTurn(these: readonly Run[], those: readonly Run[]): readonly Run[] {
  const [last, first] = [
    these.findLastIndex((item) => !isBlank(item)),
    those.findIndex((item) => !isBlank(item)),
  ];
  if (last < 0 && first < 0) return these.length >= those.length ? these : those;
  if (last < 0 || first < 0) return last < 0 ? those : these;
  const [below, above] = [these.slice(last + 1), those.slice(0, first)];
  const isTight = isInTightList(these[last]!) && isInTightList(those[first]!);
  const longer = below.length >= above.length ? below : above;
  const gap = isTight ? [] : longer.length > 0 ? longer : oldGap(these[last]!, those[first]!);
  return [...these.slice(0, last + 1), ...gap, ...those.slice(first)];
}

/** Two sections that each took the place of one between blank lines must not run into each other. */
function oldGap(upper: Run, lower: Run): Run[] {
  const isApart = upper.view.words[upper.end] === "" && lower.view.words[lower.start - 1] === "";
  const isLong = upper.end - upper.start > 1 && lower.end - lower.start > 1;
  return isApart && isLong ? [{ ...upper, start: upper.end, end: upper.end + 1 }] : [];
}

/** The blank lines around a list, or around the imports, do not belong between its entries. */
function isInTightList({ view, start, end }: Run): boolean {
  const isEntry = (line: number): boolean =>
    LIST_ENTRY.test(view.words[line] ?? "") || /^import\b/.test(view.words[line] ?? "");
  let below = end;
  while (view.words[below] === "") below++;
  const isLoose =
    (view.words[start - 1] === "" && isEntry(siblingAbove(view, start))) ||
    (below > end && isEntry(below) && view.parents[below] === view.parents[start]);
  return isEntry(start) && !isLoose;
}

/** The first line of the item before this one, or -1. */
function siblingAbove({ parents, roles }: View, line: number): number {
  for (let at = line - 1; at > parents[line]!; at--)
    if (parents[at] === parents[line] && /named/.test(roles[at]!)) return at;
  return -1;
}

/** An item that was the last of its list, and no longer is. */
function withComma({ item, lines }: Part): readonly string[] {
  const { view, start } = item;
  const line = lines.at(-1)!;
  const text = withoutLineEnd(line);
  const opener = view.words[view.parents[start]!] ?? "";
  if (!isMember(item) || !/[{[(]$/.test(opener) || /[,;:{[(]$|\s\/\//.test(text.trimEnd()))
    return lines;
  const sibling = siblingAbove(view, start);
  const hasCommas =
    view.isJson ||
    opener.endsWith("[") ||
    (sibling >= 0 && view.words[view.ends[sibling]! - 1]!.endsWith(","));
  return hasCommas ? lines.with(-1, `${text},${line.slice(text.length)}`) : lines;
}
