import { mapSides, type Sides } from "../../conflict/sides";
import { countUses } from "../../syntax/uses";
import type { Parsed } from "../../syntax/parsed";

/** The names that the result uses, and that now mean something else: undeclared, shadowed or constant. */
export function lostNames(result: Parsed, sides: Sides<Parsed>): string[] {
  const texts = mapSides(sides, ({ text }) => text);
  const [ours, theirs] = [
    changedWords(texts.base, texts.ours),
    changedWords(texts.base, texts.theirs),
  ];
  // Finding scopes is slow, and needless unless one side touched a word that the other wrote.
  const crosses = (a: Change, b: Change): boolean =>
    [...a.before, ...a.declared].some((word) => b.after.has(word) && !KEYWORDS.has(word));
  if (!crosses(ours, theirs) && !crosses(theirs, ours)) return [];
  const uses = mapSides(sides, ({ root }) => countUses(root));
  return [...countUses(result.root)].flatMap(([name, count]) => {
    const known = mapSides(uses, (names) => names.get(name) ?? 0);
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
  readonly declared: readonly string[];
}

function changedWords(base: string, side: string): Change {
  const surplus = new Map<string, number>();
  for (const line of base.split("\n")) surplus.set(line, (surplus.get(line) ?? 0) - 1);
  for (const line of side.split("\n")) surplus.set(line, (surplus.get(line) ?? 0) + 1);
  const [removed, added]: [string[], string[]] = [[], []];
  surplus.forEach((count, line) => count !== 0 && (count < 0 ? removed : added).push(line));
  const wasExtended = (line: string): boolean =>
    added.length <= FEW_LINES && added.some((other) => extendsLine(other, line));
  return {
    before: new Set(removed.filter((line) => !wasExtended(line)).flatMap(wordsOf)),
    after: new Set(added.flatMap(wordsOf)),
    declared: added.flatMap((line) => wordsOf(DECLARATION.exec(line)?.[1] ?? "")),
  };
}

const FEW_LINES = 50;

const DECLARATION = /\b(?:const|let|var|function|class)\b([^=(:]*)/;

function wordsOf(line: string): string[] {
  return line.match(/[\w$\u0080-\uffff]+/g) ?? [];
}

/** `longer` is `line` with entries added to a list in it, so it declares all that `line` did. */
function extendsLine(longer: string, line: string): boolean {
  let at = 0;
  while (at < line.length && line[at] === longer[at]) at++;
  return longer[at] === "," && longer.length > line.length && longer.endsWith(line.slice(at));
}
