/** Verify for what lies between a component's scripts and its template. */
import type { Sides } from "../../../conflict/sides";
import { groupBy } from "../../../multimap";
import type { Fault } from "../../../syntax/parsed";
import { topLevelNames } from "../../../syntax/top-level";
import type { Span } from "../../../text/lines";
import { localsIn, namesIn } from "./expression";
import type { Dialect } from "./markup";
import type { Component } from "./scripts";
import { usesOf } from "./uses";

export function newComponentFaults(
  result: Component,
  sides: Sides<Component>,
  dialect: Dialect,
): Fault[] {
  const inherited = new Set(
    [sides.ours, sides.theirs].flatMap(repetitions).map(({ message }) => message),
  );
  return [
    ...repetitions(result).filter(({ message }) => !inherited.has(message)),
    ...lostNames(result, sides, dialect),
  ];
}

/** Svelte takes several handlers for one event, and one action twice. */
const REPEATABLE = /^(?:on|use):/;

function repetitions({ scripts, markup }: Component): Fault[] {
  const repeated = <T>(items: readonly T[], nameOf: (item: T) => string): T[][] =>
    [...groupBy(items, nameOf).values()].filter(({ length }) => length > 1);
  return [
    ...repeated(scripts, ({ role }) => role).map((alike) => ({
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

/**
 * The names that one side's template uses, and that the other side took out of the scripts. If that
 * side goes on using a name, it is provided in another way, such as Nuxt's automatic imports.
 */
function lostNames(result: Component, sides: Sides<Component>, dialect: Dialect): Fault[] {
  const uses = usesOf(result, dialect);
  const used = new Set([...uses.tags, ...uses.variables, ...namesAcrossScripts(result)]);
  return (
    [
      ["ours", "theirs"],
      ["theirs", "ours"],
    ] as const
  ).flatMap(([user, remover]) => {
    const { tags, variables } = usesOf(sides[remover], dialect);
    const stillUsed = new Set([...tags, ...variables, ...namesAcrossScripts(sides[remover])]);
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

/** A second script sees the names of the first, as the template does. */
function namesAcrossScripts({ scripts }: Component): string[] {
  const codes = scripts.filter(({ exposes }) => exposes === "names").map(({ code }) => code);
  const locals = new Set(codes.flatMap(localsIn));
  return codes.length > 1 ? codes.flatMap(namesIn).filter((name) => !locals.has(name)) : [];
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
      if (names[index]!.has(name) && (exposes === "names" || isTag)) return true;
      const word = name.replaceAll("$", "\\$");
      // `$: double = 2 * count` declares `double`.
      if (dialect === "svelte")
        return new RegExp(`\\$:\\s*(?:${word}|\\(?[{[][^=]*\\b${word}\\b[^=]*)\\s*=(?!=)`).test(
          code,
        );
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
