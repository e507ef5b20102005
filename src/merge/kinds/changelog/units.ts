/** Cuts the lines of a changelog into headings, entries and links. */
import { plainTitle, releaseOf, type Release } from "./release";

/** `children` is left for the outline to fill. */
export interface Unit {
  form: "file" | "release" | "heading" | "item" | "paragraph" | "link";
  gap: string;
  head: string;
  /** All below the head, where that is not taken apart. */
  tail?: string;
  start: number;
  /** The level of a heading, or the indentation of anything else. */
  depth: number;
  title: string;
  release?: Release | undefined;
  readonly children: Unit[];
}

export const ITEM = /^[ \t]*(?:[-*+•]|\d{1,3}[.)])[ \t]/;
export const FENCE = /^[ \t]*(?:[-*+] +)?(`{3,}(?!.*`)|~{3,})/;
const UNDERLINE = /^(?:={2,}|-{2,}|~{4,}|\^{3,})\s*$/;
const LINK = /^\[([^\]]+)\]:\s*\S/;
/** conventional-changelog puts an anchor above each heading, and reStructuredText a label or a line. */
const ABOVE_HEADING = /^(?:<a (?:name|id)=[^>]*>\s*<\/a>|\.\. _\S+:|[=*#-]{4,})\s*$/;

export function unitsOf(lines: readonly string[]): { units: Unit[]; tail: string } {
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
        (gap === "" || /^[<.]/.test(last.head));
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
