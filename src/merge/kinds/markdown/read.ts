/** Reads Markdown as sections, the blocks in them, and the items and rows of those. */
import type { Token } from "markdown-it";
import { splitLines } from "../../../text/lines";
import { fileOf, type Facts, type Part, type Piece } from "../list-file/pieces";
import { cellsOf } from "./tables";

const markdownIt = (): typeof import("markdown-it") => require("markdown-it");

export interface Marked {
  /** Of a section, the level of its heading. */
  readonly level?: number;
}
export type Block = Piece<Marked>;

const FRONT_MATTER = /^(---|\+\+\+)[ \t]*\r?\n[^]*?^\1[ \t]*\r?\n/my;
export const LINK_TARGET = /^ {0,3}\[([^\]\n]+)\]:[ \t]*(.*)/;
/** `Step 2`, `2.` and `v2.0` have their place in a row. */
const NUMBERED = /^[^\p{L}\d]*(?:\p{L}+ )?v?\d/u;
/** A bullet that starts with one of these is about that, whatever follows. */
const TERM = /^(?:`[^`]+`|\*\*[^*]+\*\*|\[[^\]]+\]\([^)]*\))(?=\s*(?:[-–—:(]|$))|^\*\*[^*]+:\*\*/;

const BLOCKS: Readonly<Record<string, Facts>> = {
  paragraph_open: { form: "paragraph", label: "a paragraph" },
  fence: { form: "code", label: "a code sample" },
  code_block: { form: "code", label: "a code sample" },
  blockquote_open: { form: "quote", label: "a quotation" },
  ordered_list_open: { form: "steps", label: "a numbered list" },
  html_block: { form: "markup", label: "a block of tags" },
  hr: { form: "rule", label: "a rule" },
  heading_open: { form: "heading", label: "a heading" },
};

interface Node {
  readonly token: Token;
  readonly children: Node[];
}

export function readMarkdown(text: string): Block {
  const lines = splitLines(text);
  const starts = [0];
  for (const line of lines) starts.push(starts.at(-1)! + line.length);
  const matter = frontMatterOf(text);

  const rangeOf = ({ token: { map } }: Node): [number, number] => {
    const from = map![0];
    let to = map![1];
    while (to > from + 1 && (lines[to - 1] ?? "").trim() === "") to--;
    return [from, Math.min(to, lines.length)];
  };
  const partOf = (node: Node): Part<Marked> => {
    const { token, children } = node;
    const [from, to] = rangeOf(node);
    const [start, end] = [starts[from]!, starts[to]!];
    const holding = (facts: Facts, first: number, parts: Part<Marked>[]): Part<Marked> => ({
      start,
      end,
      facts,
      inside: { start: starts[first]!, end, parts },
    });
    switch (token.type) {
      case "bullet_list_open":
        return holding(
          { form: `list ${token.markup}`, label: "a list" },
          from,
          children.map(partOf),
        );
      case "list_item_open": {
        const [first, ...others] = children;
        const hasText = first?.token.type === "paragraph_open" && first.token.map![0] === from;
        const facts = bulletFacts(hasText ? wordsOf(first) : text.slice(start, end).trim());
        if (!hasText) return { start, end, facts };
        return holding(facts, rangeOf(first)[1], partsIn(others, rangeOf(first)[1], to));
      }
      case "table_open":
        return holding(
          { form: "table", label: "a table" },
          from + 2,
          (children[1]?.children ?? []).map(partOf),
        );
      case "tr_open": {
        const name = cellsOf(lines[from]!)[0]!.trim();
        const isOrdered = /^\W*\d+\W*$/.test(name);
        return {
          start,
          end,
          facts: { form: "row", key: name, name, label: `the row ${quoted(name)}`, isOrdered },
        };
      }
      case "heading_open": {
        if (token.level > 0) break;
        const [name, level] = [wordsOf(node), Number(token.tag[1])];
        const isOrdered = level === 1 || NUMBERED.test(name);
        const label = `the section ${quoted(name)}`;
        return {
          start,
          end,
          facts: {
            form: `section ${level}`,
            key: `${level} ${name}`,
            name,
            label,
            level,
            isOrdered,
          },
        };
      }
    }
    return { start, end, facts: BLOCKS[token.type]! };
  };
  /** The parser gives no token for the target of a link. */
  const targetsIn = (from: number, to: number): Part<Marked>[] => {
    const parts: Part<Marked>[] = [];
    for (let index = from; index < to; index++) {
      const [line, start, end] = [lines[index]!, starts[index]!, starts[index + 1]!];
      const name = LINK_TARGET.exec(line)?.[1]!.toLowerCase();
      if (line.trim() === "") continue;
      if (name === undefined && parts.length > 0) parts.push({ ...parts.pop()!, end });
      else
        parts.push({
          start,
          end,
          facts: { form: "link", key: name && `[${name}]`, name, label: `the link \`[${name}]\`` },
        });
    }
    return parts;
  };
  const partsIn = (nodes: readonly Node[], from: number, to: number): Part<Marked>[] =>
    [...nodes, undefined].flatMap((node, index) => [
      ...targetsIn(index > 0 ? rangeOf(nodes[index - 1]!)[1] : from, node?.token.map![0] ?? to),
      ...(node ? [partOf(node)] : []),
    ]);

  const nodes = treeOf(tokensOf(matter.replace(/[^\r\n]/g, "") + text.slice(matter.length)));
  const parts = partsIn(nodes, splitLines(matter).length, lines.length);
  // The links at the end belong to the whole file, and not to its last section.
  const links = parts.splice(parts.findLastIndex(({ facts }) => facts.form !== "link") + 1);
  const facts = { form: "front matter", key: "front matter", label: "the front matter" };
  const top = matter ? [{ start: 0, end: matter.length, facts }] : [];
  return fileOf(text, [...top, ...inSections(parts), ...links]);
}

export function frontMatterOf(text: string): string {
  FRONT_MATTER.lastIndex = 0;
  return FRONT_MATTER.exec(text)?.[0] ?? "";
}

export function newParser(): InstanceType<ReturnType<typeof markdownIt>["default"]> {
  return new (markdownIt().default)({ html: true });
}

function tokensOf(text: string): Token[] {
  return newParser().disable("inline").parse(text, {});
}

function treeOf(tokens: readonly Token[]): Node[] {
  const open: Node[][] = [[]];
  for (const token of tokens) {
    const node = { token, children: [] };
    if (token.nesting < 0) open.pop();
    else open.at(-1)!.push(node);
    if (token.nesting > 0) open.push(node.children);
  }
  return open[0]!;
}

function inSections(parts: readonly Part<Marked>[]): Part<Marked>[] {
  const nested: Part<Marked>[] = [];
  for (let index = 0; index < parts.length;) {
    const part = parts[index++]!;
    const [first, level] = [index, part.facts.level ?? Infinity];
    while (
      level < Infinity &&
      index < parts.length &&
      (parts[index]!.facts.level ?? Infinity) > level
    )
      index++;
    const { end } = parts[index - 1]!;
    const inside = { start: part.end, end, parts: inSections(parts.slice(first, index)) };
    nested.push(level < Infinity ? { ...part, end, inside } : part);
  }
  return nested;
}

function wordsOf({ children }: Node): string {
  return children[0]!.token.content.replace(/\s+/g, " ");
}

function bulletFacts(words: string): Facts {
  const name = words.replace(/^\[[ xX]\] /, "");
  const key = TERM.exec(name)?.[0] ?? name;
  const isOrdered = /^\W*(?:(?:step|phase|stage) \d|\d+[.):]|[a-z]\))/i.test(name);
  return { form: "bullet", key, name, label: `the bullet ${quoted(key)}`, isOrdered };
}

function quoted(words: string): string {
  return `"${words.length > 40 ? `${words.slice(0, 39)}…` : words}"`;
}
