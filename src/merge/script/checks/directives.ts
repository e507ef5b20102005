/** A comment such as `// @ts-expect-error` is written for the very line that it governs. */
import { listSides, SIDES, type Sides } from "../../../conflict/sides";
import { groupBy } from "../../../multimap";
import { lineGovernedBy } from "../../../syntax/tree/comments";

/** A comment that tells a bundler about the code right after it. */
const ANNOTATION = /\/\*\s*(?:[@#]__\w+__|webpack[A-Z]|@vite-ignore)/;

/** In a JS file, this gives the declaration below it a type. */
const TYPE_TAG = /^\s*\/\*\*\s*@(?:type|satisfies)\b.*\*\/\s*$/m;

function governedBy(line: string): "next" | "own" | undefined {
  return (
    lineGovernedBy(line) ??
    (TYPE_TAG.test(line) ? "next" : ANNOTATION.test(line) ? "own" : undefined)
  );
}

/** How often each directive stands over each line, spacing and punctuation aside. */
export function governedLines(text: string): Map<string, number> {
  const counts = new Map<string, number>();
  const lines = governedBy(text) ? text.split("\n") : [];
  for (const [index, line] of lines.entries()) {
    const governs = /\/[/*]/.test(line) ? governedBy(line) : undefined;
    if (!governs) continue;
    const below =
      governs === "next"
        ? (lines.slice(index + 1, index + 20).find((next) => !/^\s*(?:\/\/|$)/.test(next)) ?? "")
        : "";
    const key = `${line.trim()}\n${below}`
      .replace(/[;,\r]|(?<!\w)[ \t]+|[ \t]+(?!\w)/g, "")
      .replaceAll("'", '"');
    counts.set(key, (counts.get(key) ?? 0) + 1);
  }
  return counts;
}

/** The result must have each directive over a line that a side put it over, and lose none that a side added. */
export function strayDirective(result: string, sides: Sides<string>): string | undefined {
  const [base, ours, theirs, merged] = [sides.base, sides.ours, sides.theirs, result].map(
    governedLines,
  );
  const isOff = (key: string): boolean => {
    const [old, own, their, now] = [base!, ours!, theirs!, merged!].map(
      (counts) => counts.get(key) ?? 0,
    ) as [number, number, number, number];
    return now > 0 ? own + their === 0 : own > old || their > old;
  };
  const stray =
    [...merged!.keys(), ...ours!.keys(), ...theirs!.keys()].find(isOff) ??
    movedApart({ base: base!, ours: ours!, theirs: theirs! });
  const name =
    stray && /@?[\w$]+(?:-[a-z]+)+|[@#]__\w+__/.exec(stray.replace(/^.*?\/[/*]/, ""))?.[0];
  return (
    stray && `the sides disagree on the line that ${name ? `\`${name}\`` : "a comment"} is for`
  );
}

/**
 * Both sides took a directive from one line, and they did not put it over the same other line. It
 * would be there twice, or come back where a side removed it.
 */
function movedApart(counts: Sides<ReadonlyMap<string, number>>): string | undefined {
  const keys = new Set(listSides(counts).flatMap((version) => [...version.keys()]));
  for (const alike of groupBy(keys, (key) => key.split("\n", 1)[0]).values()) {
    const gains = alike.map((key) =>
      SIDES.map((side) => (counts[side].get(key) ?? 0) - (counts.base.get(key) ?? 0)),
    );
    const taken = gains.filter((both) => both.every((gain) => gain < 0)).length;
    const putByBoth = gains.filter((both) => both.every((gain) => gain > 0)).length;
    if (
      taken > putByBoth &&
      gains.filter((both) => both.some((gain) => gain > 0)).length > putByBoth
    )
      return alike[0];
  }
  return undefined;
}
