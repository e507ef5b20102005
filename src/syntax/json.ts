import {
  parseTree,
  printParseErrorCode,
  visit,
  type Node as JsonNode,
  type ParseError,
} from "jsonc-parser";
import type { Span } from "../text/lines";
import { parseJson5 } from "./json5";
import type { Node } from "./node";
import type { Fault, Parsed } from "./parsed";

/** Comments and trailing commas give a tree, as tsconfig.json needs, but a trailing comma is an error. */
export function parseJson(text: string): Parsed {
  const problems: ParseError[] = [];
  const tree = parseTree(text, problems, { allowTrailingComma: true, allowEmptyContent: true });
  const broken = problems.length > 0;
  const json5 = broken ? parseJson5(text) : undefined;
  if (json5) {
    const root = { type: "JsonDocument", start: 0, end: text.length, value: json5.value };
    const errors = [{ message: "Syntax that only JSON5 allows", spans: [] }];
    return { text, language: "json", errors, broken: false, root, comments: json5.comments };
  }
  const comments: Span[] = [];
  const errors: Fault[] = [];
  const report = (message: string, start: number, length: number): void => {
    if (errors.length === 0) errors.push({ message, spans: [{ start, end: start + length }] });
  };
  for (const { error, offset, length } of problems)
    report(printParseErrorCode(error).replace(/\B[A-Z]/g, " $&"), offset, length);
  visit(
    text,
    {
      onComment: (start, length) => void comments.push({ start, end: start + length }),
      onError: (_, start, length) => report("Trailing comma", start, length),
    },
    { allowEmptyContent: true },
  );
  const root = {
    type: "JsonDocument",
    start: 0,
    end: text.length,
    value: tree && !broken ? convert(tree, text) : null,
  };
  return { text, language: "json", errors, broken, root, comments };
}

function convert(node: JsonNode, text: string): Node {
  const span = { start: node.offset, end: node.offset + node.length };
  const parts = (node.children ?? []).map((part) => convert(part, text));
  if (node.type === "object") return { type: "ObjectExpression", ...span, properties: parts };
  if (node.type === "array") return { type: "ArrayExpression", ...span, elements: parts };
  if (node.type === "property")
    return { type: "Property", ...span, kind: "init", key: parts[0], value: parts[1] };
  return {
    type: "Literal",
    ...span,
    value: node.value as unknown,
    raw: text.slice(span.start, span.end),
  };
}
