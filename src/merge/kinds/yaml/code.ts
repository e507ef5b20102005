/** A YAML file without its layout: indentation, blank lines, flow or block style, and needless quotes. */
import { isAlias, isCollection, isMap, isScalar, Lexer, CST, type Node } from "yaml";
import { lineStart } from "../../../text/lines";
import { propertiesOf, spanOf, walk, type Stream } from "./stream";

/**
 * Readers of YAML 1.1 take `on`, `010`, `1:30` and `<<` for something else than `"on"` and so on. So
 * may any reader for `${PORT}` or `v{{ n }}`, once a template has filled it in.
 */
const NEEDS_ITS_QUOTES = /^(?:[-+.:\d<=~]|(?:y|n|yes|no|on|off)$)|\$|\{[{%]|<%/i;

/** The nodes and comments in the order of the text. `undefined` if it does not parse, or is a template. */
export function yamlCode({ text, documents, error }: Stream): string | undefined {
  const marks = commentsAndDirectives(text);
  let isTemplate = false;
  for (const { contents, range } of documents) {
    marks.push([range[0], "document"]);
    walk(contents, (node, path, isKey) => {
      // `{{ name }}` parses as a mapping, and so does the `{ { name } }` that breaks it.
      isTemplate ||= isKey && isCollection(node);
      marks.push([
        spanOf(node).start,
        [path.length, isKey, propertiesOf(node), codeOf(node)].join(),
      ]);
    });
  }
  if (error || isTemplate) return undefined;
  return JSON.stringify(marks.sort(([a], [b]) => a - b).map(([, code]) => code));
}

function codeOf(node: Node): string {
  if (isAlias(node)) return `*${node.source}`;
  if (!isScalar(node)) return isMap(node) ? "mapping" : "sequence";
  const { value, source, type } = node;
  const isText = typeof value === "string" && !(type === "PLAIN" && NEEDS_ITS_QUOTES.test(value));
  return isText ? JSON.stringify(value) : `plain ${source}`;
}

function commentsAndDirectives(text: string): [offset: number, code: string][] {
  const marks: [number, string][] = [];
  let [offset, isContent] = [0, false];
  for (const lexeme of new Lexer().lex(text)) {
    const type = isContent ? undefined : CST.tokenType(lexeme);
    // The lexer announces a scalar, whose text may start with `#` in a block.
    isContent = type === "scalar";
    if (type === "scalar" || type === "doc-mode" || type === "flow-error-end") continue;
    if (type === "comment" || type === "directive-line") {
      const isAlone = text.slice(lineStart(text, offset), offset).trim() === "";
      marks.push([offset, `${isAlone ? "above" : "after"} ${lexeme.trimEnd()}`]);
    }
    offset += lexeme.length;
  }
  return marks;
}
