/**
 * Which lines of a text make one item: a rule of CSS, a step in YAML, a function, a section. It goes
 * by layout alone, since most kinds of file have no parser here, and a conflicted one does not parse.
 */
import { extensionOf } from "../../syntax/language";

export interface Outline {
  /** Without indentation and line end. */
  readonly words: readonly string[];
  /** The first line of the item that a line lies in, or -1. A closing line lies in what it closes. */
  readonly parents: readonly number[];
  /** Where the item that a line starts ends, exclusive. Blank lines below it are no part of it. */
  readonly ends: readonly number[];
  readonly roles: readonly Role[];
}

/**
 * A `label` is a comment or a decorator, which is about the next item. A `named` item can be in its
 * place only once, like a key or a declaration; an `unnamed` one many times, like `{` or `<li>`.
 */
export type Role = "blank" | "closer" | "label" | "named" | "unnamed";

interface OpenItem {
  readonly line: number;
  /** A heading's is below 0, so that it holds all up to the next of its rank. */
  readonly indent: number;
  /** Until this has come, lines that are not indented lie in it too. */
  awaits: "closer" | "blank" | undefined;
}

const PROSE = ["md", "mdx", "markdown", "txt", "rst", "adoc", "po"];
const SECTIONED = ["toml", "ini", "cfg", "editorconfig"];

export const LIST_ENTRY = /^(?:[-*+]|\d+[.)])(?:\s|$)/;
const CLOSER = /^(?:[}\])]|<\/|\/>|\{\{?[/:]|\{%-? *(?:end|el))/;
/** Also plain words, so they count only below an indented block. */
const CLOSING_WORD = /^(?:>|(?:fi|done|esac|end);?$|(?:else|elif|except|catch|finally)\b)/;
const OPENER =
  /[{[(]$|^<(?!(?:area|base|br|col|hr|img|input|link|meta|source)\b)[a-z][^<]*(?<!\/)>$/i;
const LABEL = /^(?:\/\/|\{?\/\*|<!--|#(?:\s|$)|@[\w.]+(?:\(|$))/;
const NAMED = [
  /^(?:export (?![{*]|type \{)|(?:async |declare |abstract )?(?:function|class|const|let|var|interface|type|enum|namespace|def|return)\b)/,
  // A key, or an assignment.
  /^(?:"[^"]*"|'[^']*'|[\w$@./-]+)\??(?::(?:\s|$)| ?= ?[^>])/,
  // A method.
  /^(?!(?:if|for|while|switch)\b)(?:\w+ )*[\w$#]+\([^()]*\)(?::.*)? \{$/,
  /^(?:describe|suite)\(/,
];
const ROOT_TAG = /^<(?:html|head|body|svg|template|script|style)\b/;

export function outlineOf(lines: readonly string[], path: string): Outline {
  const extension = extensionOf(path);
  const isProse = PROSE.includes(extension);
  const headings = isProse ? /^#{1,6}(?=\s)/ : SECTIONED.includes(extension) ? /^\[/ : undefined;
  const words = lines.map((line) => line.trim());
  const parents = lines.map(() => -1);
  const ends = lines.map((_, at) => at + 1);
  const roles = lines.map((): Role => "blank");
  const open: OpenItem[] = [];
  // Until a line matches, all lie in this item, however they are indented.
  let quote: { readonly item: OpenItem; readonly end: RegExp } | undefined;
  let last = -1;
  const closeWhile = (isOver: (item: OpenItem) => boolean): void => {
    while (open.length > 0 && open.at(-1) !== quote?.item && isOver(open.at(-1)!))
      ends[open.pop()!.line] = last + 1;
  };

  for (const [at, text] of words.entries()) {
    if (text === "") {
      for (const item of open) if (item.awaits === "blank") item.awaits = undefined;
      continue;
    }
    const heading = quote ? undefined : headings?.exec(lines[at]!)?.[0];
    const indent = heading ? heading.length - 7 : lines[at]!.search(/\S/);
    const endsQuote = quote?.end.test(text) ?? false;
    closeWhile((item) => endsQuote || item.indent > indent);
    const top = open.at(-1);
    const isCloser =
      endsQuote ||
      CLOSER.test(text) ||
      (top?.indent === indent &&
        // A brace on a line of its own, below `function f()`.
        ((text === "{" && /[\w)]$/.test(words[last]!) && roles[last] !== "label") ||
          (top.line < last && !isProse && CLOSING_WORD.test(text))));
    if (endsQuote) quote = undefined;
    else if (isCloser) {
      // Where nothing is indented, the line above is an item of its own, and not what is closed.
      const isPlainLine = top?.line === last && top.awaits !== "closer" && text !== "{";
      const outer = open.at(-2);
      const isInner = outer?.awaits === "closer" && outer.indent === indent && !top!.awaits;
      closeWhile((item) => item === top && (isPlainLine || isInner));
    } else {
      // YAML need not indent the sequence of a key.
      const holdsList = ({ line }: OpenItem): boolean =>
        LIST_ENTRY.test(text) && words[line]!.endsWith(":") && !LIST_ENTRY.test(words[line]!);
      closeWhile((item) => item.indent === indent && !item.awaits && !holdsList(item));
    }

    const parent = open.at(-1);
    parents[at] = parent?.line ?? -1;
    const isParagraph =
      isProse && !quote && !heading && words[at - 1] === "" && /^[\p{L}|]/u.test(text);
    const closes = isCloser && parent && (endsQuote || parent.indent === indent) && parent;
    const item = closes || { line: at, indent, awaits: undefined };
    if (!closes) open.push(item);
    item.awaits = isParagraph ? "blank" : OPENER.test(text) ? "closer" : undefined;
    const end = endsQuote || quote ? undefined : endOfQuote(text, isProse);
    if (end) quote = { item, end };
    // What follows `return (` is the one thing that is returned.
    const isRoot =
      (at === 0 && /^[{[]$/.test(text)) ||
      (indent === 0 && ROOT_TAG.test(text)) ||
      (parent?.line === last && /(?:^return|=>|=) \($/.test(words[last]!));
    const isNamed = heading || isParagraph || isRoot || NAMED.some((name) => name.test(text));
    roles[at] = isCloser ? "closer" : isNamed ? "named" : LABEL.test(text) ? "label" : "unnamed";
    last = at;
  }
  for (const { line } of open) ends[line] = last + 1;
  return { words, parents, ends, roles };
}

/** For a line that opens a code fence, a comment or a template literal: the line that ends it. */
function endOfQuote(text: string, isProse: boolean): RegExp | undefined {
  const fence = /^(?:`{3,}(?!.*`)|~{3,})/.exec(text)?.[0];
  if (fence) return new RegExp(`^${fence}+$`);
  if (text.startsWith("<!--")) return text.includes("-->") ? undefined : /-->/;
  if (/^\{?\/\*(?:[\s*!]|$)/.test(text)) return text.includes("*/") ? undefined : /\*\//;
  return !isProse && /^[^`]*`$/.test(text) ? /^(?:[^`\\]|\\.)*`[^`]*$/ : undefined;
}

/** A line as it is compared: the last of a list may lack its comma. */
export function withoutComma(words: string): string {
  return words.replace(/,$/, "");
}
