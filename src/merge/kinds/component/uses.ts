/** The names of a component's scripts that its template and styles use. */
import type { Span } from "../../../text/lines";
import { localsIn, namesIn, withoutNestedMarkup } from "./expression";
import { attributeOf, type Attribute, type Dialect, type Expression, type Tag } from "./markup";
import type { Component } from "./scripts";

/** Each has one entry for each use. */
export interface Uses {
  /** Components and directives. */
  readonly tags: readonly string[];
  readonly variables: readonly string[];
}

/** Variables of the template, which hide the script's within the span. */
interface Scope extends Span {
  readonly names: readonly string[];
}

/** What one tag holds. */
interface Found {
  readonly tags: string[];
  readonly expressions: string[];
  readonly locals: string[];
}

/** Vue takes any other name in lower case for a component, so that `<modal>` is `Modal`. */
const NATIVE_TAGS = new Set(
  `a abbr address animate area article aside audio b base bdi bdo blockquote body br button canvas
  caption circle cite code col colgroup component data datalist dd defs del desc details dfn dialog
  div dl dt ellipse em embed fieldset figcaption figure filter footer form g h1 h2 h3 h4 h5 h6 head
  header hgroup hr html i iframe image img input ins kbd label legend li line link main map mark
  marker mask math menu meta meter nav noscript object ol optgroup option output p path pattern
  picture polygon polyline pre progress q rect rp rt ruby s samp script search section select set
  slot small source span stop strong style sub summary sup svg switch symbol table tbody td template
  text textarea tfoot th thead time title tr track tspan u ul use var video view wbr`.split(/\s+/),
);

export function usesOf({ text, markup }: Component, dialect: Dialect): Uses {
  // Within these, braces are text.
  const literal = markup.tags.filter(({ attributes }) =>
    attributes.some(({ name }) => name === "v-pre" || name === "is:raw"),
  );
  const isLive = ({ start }: Expression): boolean =>
    !literal.some(
      (tag) => text.indexOf(">", tag.attributes.at(-1)!.end) < start && start < tag.end,
    );
  const expressions = markup.expressions
    .filter(isLive)
    .map((one) => (dialect === "astro" ? { ...one, text: withoutNestedMarkup(one.text) } : one));
  const scopes = dialect === "svelte" ? scopesOfBlocks(expressions) : [];
  const tags: string[] = [];
  for (const tag of markup.tags) {
    const { start, end } = tag;
    const found = readTag(tag, text, dialect);
    tags.push(...found.tags);
    expressions.push(...found.expressions.map((one) => ({ start, text: one })));
    if (found.locals.length > 0) scopes.push({ start, end, names: found.locals });
  }
  const variables = expressions.flatMap(({ start, text: code }) => {
    const around = scopes.filter((scope) => scope.start <= start && start < scope.end);
    const locals = new Set([...localsIn(code), ...around.flatMap(({ names }) => names)]);
    return namesIn(code.replace(/^\s*(?:[#/@]\w+|:else if|:\w+)/, ""))
      .map((name) => (dialect === "svelte" ? storeOf(name) : name))
      .filter((name) => !locals.has(name));
  });
  return { tags, variables };
}

/** In Svelte, `$page` reads the store `page`. */
export function storeOf(name: string): string {
  return name.replace(/^\$(?=\w)/, "");
}

/** What `{#each a as b}`, `{:then b}` or `{@const b = 1}` declares holds to the end of its block. */
function scopesOfBlocks(expressions: readonly Expression[]): Scope[] {
  const scopes: Scope[] = [];
  const blocks: Scope[][] = [[]];
  for (const { start, text } of expressions) {
    const sigil = /^\s*([#:@]|\/(?=\w+\s*$))/.exec(text)?.[1];
    if (sigil === "#") blocks.push([]);
    if (sigil === "/" && blocks.length > 1)
      scopes.push(...blocks.pop()!.map((scope) => ({ ...scope, end: start })));
    else if (sigil) blocks.at(-1)!.push({ start, end: Infinity, names: localsIn(text) });
    const snippet = /^\s*#snippet\s+([\w$]+)/.exec(text)?.[1];
    if (snippet) scopes.push({ start: 0, end: Infinity, names: [snippet] });
  }
  return [...scopes, ...blocks.flat()].filter(({ names }) => names.length > 0);
}

function readTag(tag: Tag, text: string, dialect: Dialect): Found {
  const found: Found = { tags: [], expressions: [], locals: [] };
  if (dialect === "vue") readVueTag(tag, text, found);
  else if (/^[A-Z]|\./.test(tag.name)) found.expressions.push(tag.name);
  for (const attribute of tag.attributes) {
    if (dialect === "svelte") readSvelteDirective(attribute, found);
    if (dialect === "astro" && attribute.value.startsWith("`"))
      found.expressions.push(attribute.value);
  }
  return found;
}

function camelCase(name: string): string {
  return name.replace(/-(\w)/g, (_, letter: string) => letter.toUpperCase());
}

function readVueTag(tag: Tag, text: string, found: Found): void {
  const content = tag.content ? text.slice(tag.content.start, tag.content.end) : "";
  const captures = (pattern: RegExp): string[] =>
    [...content.matchAll(pattern)].map((match) => match.slice(1).join(""));
  if (tag.name === "style")
    found.expressions.push(...captures(/v-bind\(\s*(?:"([^"]*)"|'([^']*)'|([^)]*))/g));
  const isPug = tag.name === "template" && attributeOf(tag, "lang") === "pug";
  if (isPug) found.expressions.push(...captures(/\{\{(.*?)\}\}/gs));
  for (const name of isPug
    ? captures(/^\s*([A-Za-z][\w-]*)(?![\w-]*=)/gm)
    : [tag.name.replace(/\..*/, "")]) {
    if (!NATIVE_TAGS.has(name))
      found.tags.push(
        ...new Set([camelCase(`-${name}`), ...(name.includes("-") ? [camelCase(name)] : [])]),
      );
  }
  const attributes = isPug
    ? [...content.matchAll(/[\s(,]([\w:@#.-]+)=(["'])(.*?)\2/gs)].map(
        ([, name = "", , value = ""]) => ({ name, value }),
      )
    : tag.attributes;
  for (const attribute of attributes) readVueAttribute(attribute, found);
}

function readVueAttribute({ name, value }: Pick<Attribute, "name" | "value">, found: Found): void {
  const directive = /^v-[\w-]+/.exec(name)?.[0];
  if (!directive && !/^[:@#.]|^(?:ref|slot-scope)$/.test(name)) return;
  if (directive) found.tags.push(camelCase(directive));
  found.expressions.push(/\[(.*)\]/.exec(name)?.[1] ?? "");
  const [, aliases, list] = (directive === "v-for" && /^(.*?)\s(?:in|of)\s(.*)/s.exec(value)) || [];
  if (
    aliases !== undefined ||
    directive === "v-slot" ||
    name.startsWith("#") ||
    name === "slot-scope"
  ) {
    found.locals.push(...namesIn(aliases ?? value));
    found.expressions.push(list ?? "");
  } else {
    // `:user-id` is short for `:user-id="userId"`.
    found.expressions.push(value || camelCase(/^(?:v-bind)?:([\w-]+)/.exec(name)?.[1] ?? ""));
  }
}

function readSvelteDirective({ name, value }: Attribute, found: Found): void {
  const [, directive = "", target = ""] = /^(\w+):([\w$.]+)(?:\||$)/.exec(name) ?? [];
  const isShorthand = value === "" && /^(?:bind|class|style)$/.test(directive);
  if (isShorthand || /^(?:use|transition|in|out|animate)$/.test(directive))
    found.expressions.push(target);
  if (directive === "let") found.locals.push(...namesIn(value || target));
}
