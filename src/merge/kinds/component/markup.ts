/** A lexer for templates. It finds tags and expressions, builds no tree, and never fails. */
import { append } from "../../../multimap";
import type { Span } from "../../../text/lines";

export type Dialect = "vue" | "svelte" | "astro";

export interface Attribute extends Span {
  readonly name: string;
  /** Without its quotes. Empty if it has none. */
  readonly value: string;
}

/** The span is the whole element, or the opening tag if nothing closes it. */
export interface Tag extends Span {
  readonly name: string;
  readonly attributes: readonly Attribute[];
  /** It stands inside the template, where a `<script>` is not the component's own. */
  readonly isNested: boolean;
  /** Of a `<script>` or `<style>`, and of a template in another language. */
  readonly content: Span | undefined;
}

export interface Expression {
  readonly text: string;
  readonly start: number;
}

export interface Markup {
  readonly tags: readonly Tag[];
  /** What stands in braces: `{{ a }}` in Vue, `{a}` and `{#if a}` in the others. */
  readonly expressions: readonly Expression[];
}

const NEXT = /<!--|<(\/?)([A-Za-z][\w:.-]*)|\{/g;
const ATTRIBUTE = /\s*(?:(\/?>|$)|([^\s"'<>={}/]+)(\s*=\s*)?|([^]))/y;
const VALUE = /"([^"]*)"|'([^']*)'|((?:[^\s>/]|\/(?!>))*)/y;
/** A quote that no other follows on its line is an apostrophe in Astro's nested markup. */
const BRACE =
  /"(?:[^"\\\n]|\\.)*"|(?<!\w)'(?:[^'\\\n]|\\.)*'|`(?:[^`\\]|\\[^])*`|\/\*[^]*?\*\/|([{}])/g;
const CONTAINERS: Readonly<Record<Dialect, RegExp>> = {
  vue: /^(?:template|docs)$/,
  svelte: /^(?:svelte:head|div)$/,
  astro: /^$/,
};

export function attributeOf(
  { attributes }: Pick<Tag, "attributes">,
  name: string,
): string | undefined {
  return attributes.find((attribute) => attribute.name === name)?.value;
}

export function readMarkup(text: string, from: number, dialect: Dialect): Markup {
  const tags: Tag[] = [];
  const expressions: Expression[] = [];
  /** By name, the places in `tags` of the elements that are still open. */
  const unclosed = new Map<string, number[]>();
  let [at, depth] = [from, 0];
  const indexOf = (closer: string): number => {
    const index = text.indexOf(closer, at);
    return index < 0 ? text.length : index;
  };
  const matchHere = (pattern: RegExp): RegExpExecArray | null => {
    pattern.lastIndex = at;
    const match = pattern.exec(text);
    at = match ? pattern.lastIndex : text.length;
    return match;
  };
  /** Starts after the opening brace. */
  const readExpression = (): void => {
    const start = at;
    for (let open = 1, match; open > 0 && (match = matchHere(BRACE));)
      if (match[1]) open += match[1] === "{" ? 1 : -1;
    expressions.push({ start, text: text.slice(start, at - 1) });
  };
  const readValue = (): string => {
    const [start, opener] = [at, text[at]];
    const isQuoted = opener === '"' || opener === "'";
    if (dialect === "svelte" && isQuoted) {
      // `title="{a ? "b" : "c"}"`
      for (at++; at < text.length && text[at] !== opener;) if (text[at++] === "{") readExpression();
      return text.slice(start + 1, at++);
    }
    if (dialect === "vue" || opener !== "{") return matchHere(VALUE)?.slice(1).join("") ?? "";
    at++;
    readExpression();
    return text.slice(start, at);
  };
  const readAttributes = (): Attribute[] => {
    const attributes: Attribute[] = [];
    for (let match; (match = matchHere(ATTRIBUTE)) && match[1] === undefined;) {
      const [whole, , name, equals, other] = match;
      const start = at - whole.trimStart().length;
      if (name)
        attributes.push({
          name,
          start,
          end: start + name.length,
          value: equals ? readValue() : "",
        });
      else if (other === "{" && dialect !== "vue") readExpression();
    }
    return attributes;
  };
  for (let match; (match = matchHere(NEXT));) {
    const [token, slash, name] = match;
    if (token === "<!--") at = indexOf("-->");
    else if (name === undefined) {
      if (dialect !== "vue") readExpression();
      else if (text[at] === "{" && text.includes("}}", at))
        expressions.push({ start: at, text: text.slice(at + 1, (at = indexOf("}}"))) });
    } else if (slash) {
      depth = Math.max(0, depth - Number(CONTAINERS[dialect].test(name)));
      const index = unclosed.get(name)?.pop();
      if (index !== undefined) tags[index] = { ...tags[index]!, end: at };
    } else {
      const attributes = readAttributes();
      const isOpen = text[at - 2] !== "/";
      const isForeign =
        dialect === "vue" &&
        depth === 0 &&
        (attributeOf({ attributes }, "lang") ?? "html") !== "html";
      const isRaw = isOpen && (name === "script" || name === "style" || isForeign);
      const content = isRaw ? { start: at, end: (at = indexOf(`</${name}`)) } : undefined;
      if (isOpen) append(unclosed, name, tags.length);
      tags.push({ name, attributes, isNested: depth > 0, content, start: match.index, end: at });
      if (isOpen && CONTAINERS[dialect].test(name)) depth++;
    }
  }
  return { tags, expressions };
}
