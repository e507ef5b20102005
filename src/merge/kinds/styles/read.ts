/** Reads CSS, SCSS and Less as rules and declarations, each with the properties that it sets. */
import type { ChildNode, CssSyntaxError, Root } from "postcss";
import {
  COMMENT,
  fileOf,
  Unreadable,
  type Facts,
  type Part,
  type Piece,
} from "../list-file/pieces";
import { ANY_PROPERTY } from "./properties";

/** SCSS takes in all of CSS. */
export type StyleSyntax = "scss" | "less";

type Parser = { parse(text: string, options: { map: false }): Root };
const PARSERS: Readonly<Record<StyleSyntax, () => Parser>> = {
  scss: () => require("postcss-scss"),
  less: () => require("postcss-less"),
};

export interface Styled {
  /** At any depth. Variables count, and so does a name such as `@keyframes spin`. */
  readonly sets?: readonly string[];
  /** Of a declaration. */
  readonly value?: string;
}
export type Style = Piece<Styled>;

/** Their blocks hold rules as the file does. */
const GROUPS = /^(?:media|supports|container|scope|starting-style|theme)$/;
/** They style nothing where they stand. */
const DEFINITIONS = /^(?:(?:-\w+-)?keyframes|mixin|function|property|counter-style)$/;

export function readStyles(text: string, syntax: StyleSyntax): Style {
  const partOf = (node: ChildNode): Part<Styled> => {
    const start = node.source!.start!.offset;
    const end = text.slice(0, node.source!.end?.offset).trimEnd().length;
    if (end <= start) throw new Unreadable("a rule has no end", start);
    if (node.type === "comment") return { start, end, facts: COMMENT };
    const parts = ("nodes" in node && node.nodes?.map(partOf)) || [];
    const inner = [...new Set(parts.flatMap(({ facts }) => facts.sets ?? []))];
    const { holdsList, ...facts } = factsOf(node, inner);
    const opener = text.lastIndexOf("{", (parts[0]?.start ?? end) - 1) + 1;
    const hasBlock = holdsList && opener > start && text[end - 1] === "}";
    return {
      start,
      end,
      facts,
      inside: hasBlock ? { start: opener, end: end - 1, parts } : undefined,
    };
  };
  return fileOf(text, parse(text, syntax).nodes.map(partOf));
}

/** Only the spacing between nodes, and the runs of spaces outside strings and `url()`, are layout. */
export function stylesCode(text: string, syntax: StyleSyntax): string {
  const codeOf = (node: ChildNode): unknown => {
    const nodes = "nodes" in node ? node.nodes : undefined;
    const { start, end } = node.source!;
    const own = text.slice(start!.offset, nodes?.[0]?.source!.start!.offset ?? end?.offset).trim();
    if (node.type === "comment" || /["'\\]|url\(|\/[/*]/i.test(own))
      return [own.replace(/;$/, ""), nodes?.map(codeOf)];
    const plain = own
      .replace(/\s+/g, " ")
      .replace(/ ?[{;]$/, "")
      .replace(/ ?, ?/g, ",");
    return [node.type === "decl" ? plain.replace(/ ?: ?/, ":") : plain, nodes?.map(codeOf)];
  };
  return JSON.stringify(parse(text, syntax).nodes.map(codeOf));
}

function parse(text: string, syntax: StyleSyntax): Root {
  const parser = PARSERS[syntax]();
  try {
    // Without `map: false`, it reads the file that a `sourceMappingURL` names.
    return parser.parse(text, { map: false });
  } catch (error) {
    const { reason, message, input } = error as CssSyntaxError;
    throw new Unreadable(reason ?? message, input?.offset ?? 0);
  }
}

function factsOf(
  node: Exclude<ChildNode, { type: "comment" }>,
  inner: readonly string[],
): Facts & Styled & { readonly holdsList?: boolean } {
  const named = (form: string, words: string): Facts => {
    const key = words.replace(/\s+/g, " ").trim();
    return { form, key, label: `\`${key}\`` };
  };
  const declaring = (name: string, value: string): Facts & Styled => ({
    ...named("declaration", name),
    name,
    value,
    sets: [/^composes$|[#@]\{/.test(name) ? ANY_PROPERTY : name],
  });
  if (node.type === "decl") return declaring(node.prop, node.value + (node.important ? "!" : ""));
  // In SCSS, `font: { size: 1px }` sets `font-size`.
  if (node.type === "rule" && node.selector.endsWith(":"))
    return declaring(node.selector.slice(0, -1), "");
  if (node.type === "rule")
    return { ...named("rule", node.selector), sets: inner, holdsList: true };
  // Less reads `@gap: 4px` as an at-rule.
  if ("variable" in node) return declaring(`@${node.name}`, node.params);
  const { name, params, nodes } = node;
  const facts = named(
    nodes ? "rule" : "statement",
    `${"mixin" in node ? "." : "@"}${name} ${params}`,
  );
  if (DEFINITIONS.test(name)) {
    const key = `@${name} ${/[^\s(]*/.exec(params)![0]}`;
    return { ...named("rule", key), sets: [key] };
  }
  if (nodes && GROUPS.test(name)) return { ...facts, sets: inner, holdsList: true };
  const holdsList = name === "layer" || name === "include";
  return { ...facts, sets: [ANY_PROPERTY], isOrdered: true, holdsList };
}
