import { mapSides, type Sides } from "../../conflict/sides";
import { freeNames } from "../../syntax/free-names";
import type { Parsed } from "../../syntax/parsed";

/** The names that the result uses and no longer declares, because one side took them away. */
export function lostNames(result: Parsed, sides: Sides<Parsed>): string[] {
  const texts = mapSides(sides, ({ text }) => text);
  const [ours, theirs] = [
    changedWords(texts.base, texts.ours),
    changedWords(texts.base, texts.theirs),
  ];
  // Finding scopes is slow, and needless unless one side touched a word that the other wrote.
  const crosses = (a: Change, b: Change): boolean =>
    [...a.before].some((word) => b.after.has(word) && !KEYWORDS.has(word));
  if (!crosses(ours, theirs) && !crosses(theirs, ours)) return [];
  const free = mapSides(sides, ({ root }) => freeNames(root));
  return [...freeNames(result.root)].flatMap(([name, count]) => {
    const known = mapSides(free, (names) => names.get(name) ?? 0);
    return count > Math.max(known.ours, known.theirs, known.ours + known.theirs - known.base)
      ? [name]
      : [];
  });
}

const KEYWORDS = new Set(
  "const let var function class import export return if else this new true false null".split(" "),
);

/** The words of the lines that a side took out, and of those that it put in. */
interface Change {
  readonly before: ReadonlySet<string>;
  readonly after: ReadonlySet<string>;
}

function changedWords(base: string, side: string): Change {
  const surplus = new Map<string, number>();
  for (const line of base.split("\n")) surplus.set(line, (surplus.get(line) ?? 0) - 1);
  for (const line of side.split("\n")) surplus.set(line, (surplus.get(line) ?? 0) + 1);
  const wordsOf = (sign: number): Set<string> =>
    new Set(
      [...surplus].flatMap(([line, count]) =>
        count * sign > 0 ? (line.match(/[\w$\u0080-\uffff]+/g) ?? []) : [],
      ),
    );
  return { before: wordsOf(-1), after: wordsOf(1) };
}
