/** The last guard against a dropped edit, which owes nothing to the trees or to how they were matched. */
import { SIDES, type Sides } from "../../../conflict/sides";
import type { Language } from "../../../syntax/language";
import { scriptReader } from "../../../syntax/script-reader";
import { numberLines, type NumberedText } from "../../../text/numbered-lines";

/** Not the `n` of `\n`, or the `xff` of `0xff`. */
const WORD = /(?<![\\\p{L}\d_$])[\p{L}_$][\p{L}\d_$]*/gu;

const WORD_HERE = new RegExp(WORD, "uy");

/** To search for so many costs less than to read the whole file. */
const FEW = 200;

interface Version extends NumberedText {
  readonly text: string;
  /** By their numbers. */
  readonly lineTexts: readonly string[];
}

/** A word or a literal that a side brought into the file must be in the result. */
export function lostText(
  result: string,
  texts: Sides<string>,
  language: Language,
): string | undefined {
  const all = [texts.base, texts.ours, result, texts.theirs];
  const { texts: lineTexts, versions } = numberLines(all.map((text) => `${text}\n`));
  const [base, ours, merged, theirs] = all.map((text, nth): Version => ({
    ...versions[nth]!,
    text,
    lineTexts,
  })) as [Version, Version, Version, Version];
  const sides = { base, ours, theirs };
  return lostWord(merged, sides) ?? lostLiteral(merged, sides, language);
}

function lostWord(result: Version, versions: Sides<Version>): string | undefined {
  const known = `${result.text}\n${versions.base.text}`;
  for (const side of SIDES) {
    const gone = versions[side].lines
      .filter((line) => result.counts[line] === 0)
      .map((line) => result.lineTexts[line]);
    const words = [...new Set(gone.join("").match(WORD))];
    const index = words.length > FEW ? new Set(known.match(WORD)) : undefined;
    const word = words.find((one) => !(index?.has(one) ?? hasWord(known, one)));
    if (word) return `\`${word}\`, which ${side} wrote, would be lost`;
  }
  return undefined;
}

function hasWord(text: string, word: string): boolean {
  for (let at = text.indexOf(word); at >= 0; at = text.indexOf(word, at + 1)) {
    WORD_HERE.lastIndex = at;
    if (WORD_HERE.exec(text)?.[0] === word) return true;
  }
  return false;
}

/** Only the lines that differ count, so the `";"` of another line does not stand in for a lost one. */
function lostLiteral(
  result: Version,
  versions: Sides<Version>,
  language: Language,
): string | undefined {
  const others = [result, versions.base];
  for (const side of SIDES) {
    const own = versions[side];
    const written = literalsIn(own, language, linesBeyond(own, others));
    if (written.length === 0) continue;
    // To lex a line, all above it must be lexed.
    const mayHoldOne = (number: number): boolean => {
      const line = own.lineTexts[number]!;
      return (
        written.length > FEW || line.includes("\\") || written.some((one) => line.includes(one))
      );
    };
    const known = new Set(
      others.flatMap((other) =>
        literalsIn(other, language, linesBeyond(other, [own]).filter(mayHoldOne)),
      ),
    );
    const lost = written.find((literal) => !known.has(literal));
    if (lost) return `the text ${JSON.stringify(lost)}, which ${side} wrote, would be lost`;
  }
  return undefined;
}

/** The lines that a version has more often than the others have together. */
function linesBeyond({ lines, counts }: Version, others: readonly Version[]): number[] {
  const left = counts.slice();
  for (const other of others) other.lines.forEach((line) => left[line]!--);
  return lines.filter((line) => left[line]! > 0);
}

const NUMBER = /(?<![\p{L}\d_$])\d[\w.]*/gu;
/** A key may gain or lose its quotes. `lostWord` looks after it. */
const NAME = /^[\p{L}_$][\p{L}\d_$]*$/u;

/** The numbers, and the text of the strings, regexes and templates, line by line. */
function literalsIn(
  { text, lines, lineTexts }: Version,
  language: Language,
  some: readonly number[],
): string[] {
  if (some.length === 0) return [];
  const wanted = new Set(some);
  const reader = scriptReader(text, language === "jsx" || language === "tsx");
  const literals: string[] = [];
  let nextStart = 0;
  for (const nth of lines) {
    const start = nextStart;
    nextStart += lineTexts[nth]!.length;
    if (!wanted.has(nth)) continue;
    const line = lineTexts[nth]!.slice(0, -1);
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
