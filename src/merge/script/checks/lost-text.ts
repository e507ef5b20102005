/** The last guard against a dropped edit, which owes nothing to the trees or to how they were matched. */
import { SIDES, type Sides } from "../../../conflict/sides";
import { groupBy } from "../../../multimap";
import type { Language } from "../../../syntax/language";
import { scriptReader } from "../../../syntax/script-reader";

/** Not the `n` of `\n`, or the `xff` of `0xff`. */
const WORD = /(?<![\\\p{L}\d_$])[\p{L}_$][\p{L}\d_$]*/gu;

/** A word or a literal that a side brought into the file must be in the result. */
export function lostText(
  result: string,
  texts: Sides<string>,
  language: Language,
): string | undefined {
  return lostWord(result, texts) ?? lostLiteral(result, texts, language);
}

function lostWord(result: string, texts: Sides<string>): string | undefined {
  const lines = new Set(result.split("\n"));
  let known: Set<string> | undefined;
  for (const side of SIDES) {
    const gone = texts[side].split("\n").filter((line) => !lines.has(line));
    if (gone.length === 0) continue;
    known ??= new Set(`${result}\n${texts.base}`.match(WORD));
    const word = gone
      .join("\n")
      .match(WORD)
      ?.find((one) => !known!.has(one));
    if (word) return `\`${word}\`, which ${side} wrote, would be lost`;
  }
  return undefined;
}

/** Only the lines that differ count, so the `";"` of another line does not stand in for a lost one. */
function lostLiteral(result: string, texts: Sides<string>, language: Language): string | undefined {
  const others = [result, texts.base];
  for (const side of SIDES) {
    const written = literalsIn(texts[side], language, linesBeyond(texts[side], others));
    if (written.length === 0) continue;
    const known = new Set(
      others.flatMap((text) => literalsIn(text, language, linesBeyond(text, [texts[side]]))),
    );
    const lost = written.find((literal) => !known.has(literal));
    if (lost) return `the text ${JSON.stringify(lost)}, which ${side} wrote, would be lost`;
  }
  return undefined;
}

/** The lines that a text has more often than the others have together. */
function linesBeyond(text: string, others: readonly string[]): Set<string> {
  const left = groupBy(text.split("\n"), (line) => line);
  for (const other of others) for (const line of other.split("\n")) left.get(line)?.pop();
  return new Set([...left.values()].flat());
}

const NUMBER = /(?<![\p{L}\d_$])\d[\w.]*/gu;
/** A key may gain or lose its quotes. `lostWord` looks after it. */
const NAME = /^[\p{L}_$][\p{L}\d_$]*$/u;

/** The numbers, and the text of the strings, regexes and templates, line by line. */
function literalsIn(text: string, language: Language, wanted: ReadonlySet<string>): string[] {
  const reader = scriptReader(text, language === "jsx" || language === "tsx");
  const literals: string[] = [];
  let nextStart = 0;
  for (const line of text.split("\n")) {
    const start = nextStart;
    nextStart += line.length + 1;
    if (!wanted.has(line)) continue;
    for (let from = 0, at = 0; at <= line.length; at++) {
      const { context } = reader.readTo(start + at);
      const isInside = context === "string" || context === "regex" || context === "template";
      if (isInside && at < line.length) continue;
      // The reader counts what closes a literal as a part of it.
      if (at > from) literals.push(line.slice(from, isInside ? at : at - 1));
      from = at + 1;
    }
    for (const number of line.match(NUMBER) ?? []) literals.push(number);
  }
  // Which quotes need a backslash depends on those around the string.
  return literals
    .filter((literal) => literal !== "" && !NAME.test(literal))
    .map((literal) =>
      literal.replace(/\\(?:(["'])|.)/g, (escape, quote?: string) => quote ?? escape),
    );
}
