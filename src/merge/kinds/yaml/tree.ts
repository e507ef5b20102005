/**
 * YAML is JSON with its brackets left out. This puts them in as marks, so that one tree, and with it
 * one set of rules and one printer, serves both. `withoutMarks` gives the very text back.
 */
import { isAlias, isMap, isNode, isScalar, isSeq, type Node as YamlNode, type Pair } from "yaml";
import type { Scalar, YAMLMap, YAMLSeq } from "yaml";
import { Node, nothingShared, type Data } from "../../../syntax/tree/node";
import { lineStart } from "../../../text/lines";
import { MARKS } from "../../marks";
import { spanOf, type Stream } from "./stream";

/**
 * Readers of YAML 1.1 take `on`, `010`, `1:30` and `<<` for something else than `"on"` and so on. So
 * may any reader for `${PORT}` or `v{{ n }}`, once a template has filled it in.
 */
const NEEDS_ITS_QUOTES = /^(?:[-+.:\d<=~]|(?:y|n|yes|no|on|off)$)|\$|\{[{%]|<%/i;

const COMMENTS_AND_SPACE = /(?:\s+|#.*)*/y;
const ANCHOR_OR_TAG = /!<\S*>|[&!][^\s,\]}]*/y;
/** A directive, or the `...` that ends a document. */
const BETWEEN_DOCUMENTS = /(?:\s+|#.*|^%.*|^\.{3})*/my;
const END_OF_LINE = /(?:[ \t]*#.*)?/y;

/** With `isStream`, the documents are the items of a sequence. */
export function treeOf({ text, documents }: Stream, isStream: boolean): Node {
  let [marked, at] = ["", 0];
  const endOf = (pattern: RegExp): number => {
    pattern.lastIndex = at;
    return pattern.test(text) ? pattern.lastIndex : at;
  };
  const next = (): number => endOf(COMMENTS_AND_SPACE);
  const copy = (end: number): void => {
    marked += text.slice(at, end);
    at = Math.max(at, end);
  };
  const copyBetween = (end = next()): void => {
    marked += text.slice(at, end).replace(/#(.*)/g, `${MARKS["#"]}$1`);
    at = Math.max(at, end);
  };
  const pass = (sign: string, mark = sign): void => {
    if (!text.startsWith(sign, next())) return;
    copyBetween();
    marked += mark;
    at += sign.length;
  };
  const spanned = (type: string, read: () => object): Data => {
    const start = marked.length;
    return Object.assign(read(), { type, start, end: marked.length });
  };
  /** As parentheses are, what stands around a value is in its span and is no node. */
  const around = (read: () => Data): Data =>
    spanned("ParenthesizedExpression", () => ({ expression: read() }));

  /** `outer` is the indentation of the collection that holds it. */
  function value(node: unknown, outer: number): Data {
    const count =
      isNode(node) && !isAlias(node) ? [node.anchor, node.tag].filter(Boolean).length : 0;
    if (count === 0) return bareValue(node, outer);
    copyBetween();
    return around(() => {
      for (let left = count; left > 0; left--) {
        copyBetween();
        copy(endOf(ANCHOR_OR_TAG));
      }
      return bareValue(node, outer);
    });
  }

  function bareValue(node: unknown, outer: number): Data {
    if (!isNode(node) || (isScalar(node) && node.type === "PLAIN" && node.source === ""))
      return spanned("Literal", () => ((marked += MARKS.bare), { value: null, raw: "null" }));
    const isCollection = isMap(node) || isSeq(node);
    if (isCollection && !node.flow) return block(node, outer);
    copyBetween(spanOf(node).start);
    if (isCollection && isPlainFlow(node, text)) return flow(node);
    const leaf = (): Data => spanned("Literal", () => literal(node));
    return needsMark(node) ? around(() => ((marked += MARKS.bare), leaf())) : leaf();
  }

  function literal(node: YamlNode): object {
    const source = text.slice(at, spanOf(node).end);
    const header = /^[|>].*/.exec(source)?.[0] ?? "";
    // The blank lines below `|+` are a part of its value.
    const raw = source.replace(/^[|>]\d?\+/.test(header) ? /\r?\n *$/ : /(?:\r?\n[ \t]*)+$/, "");
    copy(at + raw.length);
    if (!isScalar(node) || header.includes("#")) return { raw };
    return { value: node.value, raw: node.value === null ? "null" : raw };
  }

  function property({ key, value: content }: Pair, indent: number): Data {
    copyBetween();
    return spanned("Property", () => {
      if (/^\?\s/.test(text.slice(at, at + 2))) pass("?");
      const name = value(key, indent);
      // A key's code is its name alone, so the sign that it has no quotes goes after it.
      if (needsMark(key)) marked += MARKS.bare;
      if (content) pass(":");
      const read = value(content, indent);
      if (indent < Infinity) copyBetween(endOf(commentsDeeperThan(indent)));
      return { kind: "init", key: name, value: read };
    });
  }

  /** Its brackets take in the comments above its first item, and those below that are deeper than its key. */
  function block(node: YAMLMap | YAMLSeq, outer: number): Data {
    const indent = next() - lineStart(text, next());
    const [open, close] = isMap(node) ? MARKS.mapping : MARKS.sequence;
    return spanned(isMap(node) ? "ObjectExpression" : "ArrayExpression", () => {
      marked += open;
      const items = isMap(node)
        ? { properties: node.items.map((pair) => property(pair, indent)) }
        : { elements: node.items.map((item) => (pass("-", MARKS["-"]), value(item, indent))) };
      copyBetween(endOf(END_OF_LINE));
      copyBetween(endOf(commentsDeeperThan(outer)));
      marked += close;
      return { ...items, isBlock: true };
    });
  }

  function flow(node: YAMLMap | YAMLSeq): Data {
    return spanned(isMap(node) ? "ObjectExpression" : "ArrayExpression", () => {
      copy(at + 1);
      const items = isMap(node)
        ? { properties: node.items.map((pair) => (pass(","), property(pair, Infinity))) }
        : { elements: node.items.map((item) => (pass(","), value(item, Infinity))) };
      copyBetween(spanOf(node).end);
      return items;
    });
  }

  function document({ contents, directives }: Stream["documents"][number]): Data {
    if (directives.docStart) {
      copyBetween(endOf(BETWEEN_DOCUMENTS));
      pass("---", isStream ? MARKS["---"] : "---");
    }
    return value(contents, -1);
  }

  const content = isStream
    ? spanned("ArrayExpression", () => {
        marked += MARKS.sequence[0];
        const elements = documents.map(document);
        copyBetween(endOf(END_OF_LINE));
        marked += MARKS.sequence[1];
        return { elements, isBlock: true };
      })
    : documents[0] && document(documents[0]);
  copyBetween(text.length);
  const root = { type: "JsonDocument", start: 0, end: marked.length, value: content };
  return new Node({ ...nothingShared(), text: marked }, undefined, "", root);
}

const DEEPER_COMMENTS: RegExp[] = [];

function commentsDeeperThan(indent: number): RegExp {
  return (DEEPER_COMMENTS[indent + 1] ??= new RegExp(
    `${END_OF_LINE.source}(?:\\s*\\n {${indent + 1},}#.*)+`,
    "y",
  ));
}

function needsMark(node: unknown): node is Scalar {
  const isPlain = isScalar(node) && node.type === "PLAIN";
  return isPlain && typeof node.value === "string" && NEEDS_ITS_QUOTES.test(node.value);
}

/** Not the `a: 1` in `[a: 1]`, nor a template's `{{ name }}`, which parses as a mapping. Those merge as a whole. */
function isPlainFlow(node: YAMLMap | YAMLSeq, text: string): boolean {
  return (
    isSeq(node) ||
    (text[spanOf(node).start] === "{" && node.items.every(({ key }) => isScalar(key)))
  );
}
