/** The last guard against a dropped edit, which owes nothing to the trees or to how they were matched. */
import { SIDES, type Sides } from "../../../conflict/sides";

/** Not numbers or escapes, which a formatter may spell in another way. */
const WORD = /(?<![\\\p{L}\d_$])[\p{L}_$][\p{L}\d_$]*/gu;

/** A word that a side brought into the file must be in the result. */
export function lostWord(result: string, texts: Sides<string>): string | undefined {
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
