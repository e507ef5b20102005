/** The names of a component's scripts that its template and styles use. */
import { localsIn, namesIn, withoutNestedMarkup } from "./expression";
import { attributeOf, type Attribute, type Dialect, type Tag } from "./markup";
import type { Component } from "./scripts";

/** Each has one entry for each use. */
export interface Uses {
  /** Components and directives. */
  readonly tags: readonly string[];
  readonly variables: readonly string[];
}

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
  const expressions =
    dialect === "astro" ? markup.expressions.map(withoutNestedMarkup) : [...markup.expressions];
  const found: Found = { tags: [], expressions, locals: [] };
  for (const tag of markup.tags) {
    if (dialect === "vue") readVueTag(tag, text, found);
    else if (/^[A-Z]|\./.test(tag.name)) found.expressions.push(tag.name);
    if (dialect === "svelte")
      for (const attribute of tag.attributes) readSvelteDirective(attribute, found);
    if (dialect === "astro")
      found.expressions.push(
        ...tag.attributes.map(({ value }) => value).filter((value) => value.startsWith("`")),
      );
  }
  const locals = new Set([...found.locals, ...found.expressions.flatMap(localsIn)]);
  const variables = found.expressions
    .flatMap((expression) => namesIn(expression.replace(/^\s*(?:[#/@]\w+|:else if|:\w+)/, "")))
    .map((name) => (dialect === "svelte" ? name.replace(/^\$(?=\w)/, "") : name));
  return { tags: found.tags, variables: variables.filter((name) => !locals.has(name)) };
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
