import { languageOf } from "../../../hashbang/locate";
import { extensionOf, isMarkdown } from "../../../syntax/language";
import { scriptReader } from "../../../syntax/script-reader";
import type { Span } from "../../../text/lines";
import type { Syntax } from "./rows";

/** The syntax of each character of a span within one line. Spans must come in the text's order. */
export type Highlighter = (span: Span) => (Syntax | undefined)[];

const KEYWORDS = new Set(
  `abstract as async await break case catch class const continue declare def default delete do elif
  else enum export extends finally fn for from func function if implements import in instanceof
  interface keyof let namespace new of private protected pub public readonly return satisfies static
  struct super switch this throw try type typeof var void while yield`.split(/\s+/),
);
const LITERALS = new Set("true false null undefined NaN Infinity None True False nil".split(" "));
const PROSE = new Set(["", "txt", "rst", "adoc", "csv", "log"]);
const WORD = /[\p{L}\d_$]+/gu;
/** Enough for other languages, where a wrong colour does no harm. */
const STRING_OR_COMMENT = /"(?:[^"\\]|\\.)*"|(?<!\w)'(?:[^'\\]|\\.)*'|(?<!\S)(?:#(?=[ !])|\/\/).*/g;

/** Further back than this, the lexer starts afresh: it may guess wrong, but a key stays quick. */
const LONGEST_RUN_UP = 20_000;

export function highlighter(path: string, text: string): Highlighter {
  const language = languageOf(path, text);
  const isProse = isMarkdown(path) || (PROSE.has(extensionOf(path)) && !text.startsWith("#!"));
  if (!language && isProse) return () => [];
  const reader = language && scriptReader(text, language === "jsx" || language === "tsx");
  const hashbangEnd = /^#!.*/.exec(text)?.[0].length ?? 0;
  reader?.skipTo(hashbangEnd);
  let reached = 0;
  return ({ start, end }) => {
    const line = text.slice(start, end);
    const syntax = wordsOf(line);
    if (!reader) {
      for (const { 0: found, index } of line.matchAll(STRING_OR_COMMENT))
        syntax.fill(/^["']/.test(found) ? "string" : "comment", index, index + found.length);
      return syntax;
    }
    if (end <= hashbangEnd) return syntax.fill("comment");
    if (start - reached > LONGEST_RUN_UP) reader.skipTo(start);
    reached = end;
    // A quote is at the edge of its string, so each character is judged from both of its sides.
    let before = reader.readTo(start).context;
    for (let at = 0; at < line.length; at++) {
      const after = reader.readTo(start + at + 1).context;
      const context = before === "code" ? after : before;
      const closesComment = line.startsWith("*/", at - 1) && syntax[at - 1] === "comment";
      if (context === "comment" || closesComment) syntax[at] = "comment";
      else if (context === "jsx-text") syntax[at] = undefined;
      else if (context !== "code") syntax[at] = "string";
      before = after;
    }
    return syntax;
  };
}

function wordsOf(line: string): (Syntax | undefined)[] {
  const syntax = Array.from<Syntax | undefined>({ length: line.length });
  for (const { 0: word, index } of line.matchAll(WORD)) {
    const end = index + word.length;
    const isProperty = line[index - 1] === "." || line[end] === ":";
    if (KEYWORDS.has(word) && !isProperty) syntax.fill("keyword", index, end);
    else if (LITERALS.has(word) || /^\d/.test(word)) syntax.fill("literal", index, end);
    else if (line[end] === "(") syntax.fill("call", index, end);
  }
  return syntax;
}
