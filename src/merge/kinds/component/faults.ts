/** Verify for what lies between a component's scripts and its template. */
import type { Sides } from "../../../conflict/sides";
import { groupBy } from "../../../multimap";
import type { Fault } from "../../../syntax/parsed";
import { freeNames, topLevelNames } from "../../../syntax/top-level";
import type { Span } from "../../../text/lines";
import { namesIn } from "./expression";
import type { Dialect, Markup, Tag } from "./markup";
import type { Component } from "./scripts";
import { storeOf, usesOf } from "./uses";

export function newComponentFaults(
  result: Component,
  sides: Sides<Component>,
  dialect: Dialect,
): Fault[] {
  const inherited = new Set(
    [sides.ours, sides.theirs]
      .flatMap((side) => repetitions(side, dialect))
      .map(({ message }) => message),
  );
  return [
    ...repetitions(result, dialect).filter(({ message }) => !inherited.has(message)),
    ...lostNames(result, sides, dialect),
  ];
}

/** Svelte takes several handlers for one event, and one action twice. */
const REPEATABLE = /^(?:on|use):/;

/** A compiler refuses a second one of these blocks. */
const SINGLE_BLOCK: Readonly<Partial<Record<Dialect, string>>> = {
  vue: "template",
  svelte: "style",
};
/** Or a second call of one of these. */
const SINGLE_CALL =
  /^[^/*"'`\n]*?(?<![\w.$])(define(?:Props|Emits|Expose|Options|Slots)|\$props)\s*[<(]/gm;

function repetitions({ scripts, markup }: Component, dialect: Dialect): Fault[] {
  const blocks = markup.tags.filter(
    (tag) => tag.name === SINGLE_BLOCK[dialect] && isOutermost(tag, markup),
  );
  const calls = scripts.flatMap(({ code, start }) =>
    [...code.matchAll(SINGLE_CALL)].map(({ index, 0: line, 1: name }) => ({
      label: `${name}()`,
      start: start + index,
      end: start + index + line.length,
    })),
  );
  const singles = [
    ...scripts.filter(({ exposes }) => exposes !== "nothing"),
    ...blocks.map((tag) => ({ ...tag, label: `<${tag.name}>` })),
    ...calls,
  ];
  const repeated = <T>(items: readonly T[], nameOf: (item: T) => string): T[][] =>
    [...groupBy(items, nameOf).values()].filter(({ length }) => length > 1);
  return [
    ...repeated(singles, ({ label }) => label).map((alike) => ({
      message: `there is a second ${alike[0]!.label}`,
      spans: alike,
    })),
    ...markup.tags.flatMap((tag) =>
      repeated(
        tag.attributes.filter(({ name }) => !REPEATABLE.test(name)),
        ({ name }) => name,
      ).map((alike) => ({
        message: `<${tag.name}> has the attribute ${alike[0]!.name} twice`,
        spans: alike,
      })),
    ),
  ];
}

function isOutermost({ start }: Tag, { tags }: Markup): boolean {
  return !tags.some((outer) => outer.start < start && start < outer.end);
}

/**
 * The names that one side's template uses, and that the other side took out of the scripts. If that
 * side goes on using a name, it is provided in another way, such as Nuxt's automatic imports.
 */
function lostNames(result: Component, sides: Sides<Component>, dialect: Dialect): Fault[] {
  const uses = usesOf(result, dialect);
  const used = new Set([...uses.tags, ...uses.variables, ...namesOpenInScripts(result, dialect)]);
  return (
    [
      ["ours", "theirs"],
      ["theirs", "ours"],
    ] as const
  ).flatMap(([user, remover]) => {
    const { tags, variables } = usesOf(sides[remover], dialect);
    const stillUsed = new Set([
      ...tags,
      ...variables,
      ...namesOpenInScripts(sides[remover], dialect),
    ]);
    const newlyUsed = [...used].filter((name) => !stillUsed.has(name));
    if (newlyUsed.length === 0) return [];
    const [before, after] = [providerIn(sides[user], dialect), providerIn(result, dialect)];
    if (!before || !after) return [];
    return newlyUsed
      .filter(
        (name) => before(name, uses.tags.includes(name)) && !after(name, uses.tags.includes(name)),
      )
      .map((name) => ({
        message: `${user} uses ${name}, which ${remover} removed from the script`,
        spans: mentionsOf(name, result.text),
      }));
  });
}

/**
 * The uses that a script's own verify cannot follow: of the other script's names, of Svelte's stores
 * and reactive values, and of Vue's options through `this`.
 */
function namesOpenInScripts({ scripts }: Component, dialect: Dialect): string[] {
  return scripts.flatMap(({ code, language, exposes }) => {
    if (exposes === "options") return code.match(/(?<=\bthis\.)[\w$]+/g) ?? [];
    if (dialect === "svelte") return freeNames(code, language).map(storeOf);
    return dialect === "vue" && scripts.length > 1 ? freeNames(code, language) : [];
  });
}

/** Tells whether the scripts give the template a name. `undefined` if one of them does not parse. */
function providerIn(
  { scripts }: Component,
  dialect: Dialect,
): ((name: string, isTag: boolean) => boolean) | undefined {
  const exposed = scripts.filter(({ exposes }) => exposes !== "nothing");
  const names = exposed.map(({ code, language }) => topLevelNames(code, language));
  if (names.includes(undefined)) return undefined;
  return (name, isTag) =>
    exposed.some(({ code, exposes }, index) => {
      // Without `<script setup>`, a component must be named again, under `components`.
      const isRegistered = (): boolean => namesIn(code).filter((one) => one === name).length > 1;
      if (names[index]!.has(name) && (exposes === "names" || (isTag && isRegistered())))
        return true;
      const word = name.replaceAll("$", "\\$");
      // `$: double = 2 * count` declares `double`.
      if (dialect === "svelte")
        return new RegExp(
          `\\$:\\s*(?:${word}|\\(?[{[][^=]*(?<![\\w$])${word}(?![\\w$])[^=]*)\\s*=(?!=)`,
        ).test(code);
      if (dialect === "astro") return false;
      const members =
        exposes === "options"
          ? code.slice(Math.max(0, code.search(/\bexport\s+default\b/)))
          : propsIn(code);
      return isMember(word, members);
    });
}

/** What `defineProps` is given, and the types that it may name. */
function propsIn(code: string): string {
  return (
    code.match(
      /\bdefineProps\b[^]*?\)\s*;?\s*$|\b(?:interface|type)\s+\w*Props\b[^]*?(?:^\}|\}\s*;?\s*$(?=\n\S))/gm,
    ) ?? []
  ).join("\n");
}

/** Vue's templates also see props, data, computed values and methods, which are keys or strings in a list. */
function isMember(word: string, code: string): boolean {
  const asKey = `(?:^|[{,;])\\s*(?:(?:async|get|readonly)\\s+)?${word}\\s*(?:[?!]?:|\\([^()]*\\)\\s*[:{]|,|\\}|=(?![=>]))`;
  return new RegExp(`${asKey}|[[,]\\s*["']${word}["']\\s*[,\\]]`, "m").test(code);
}

/** `MyButton` may be written `my-button`. */
function mentionsOf(name: string, text: string): Span[] {
  const pattern = name.replaceAll("$", "\\$").replace(/(?<=.)[A-Z]/g, "-?$&");
  return [...text.matchAll(new RegExp(`(?<!\\w)${pattern}(?!\\w)`, "gi"))].map(
    ({ index, 0: word }) => ({ start: index, end: index + word.length }),
  );
}
