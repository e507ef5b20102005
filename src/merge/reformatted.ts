import { otherSide, SIDES, type Sides } from "../conflict/sides";
import { commonEnd, sharedLength } from "../text/lines";
import type { Combined, Merger } from "./merger";

/**
 * Where one side only reformatted, the other's file stands whole: to format it again is a command,
 * and to make its edit again is work. If both only reformatted, ours stands.
 */
export function overReformatted({ codeOf }: Merger, texts: Sides<string>): Combined | undefined {
  const editors = SIDES.filter((side) => hasSameLetters(texts[otherSide(side)], texts.base));
  const base = editors.length > 0 ? codeOf?.(texts.base) : undefined;
  if (base === undefined) return undefined;
  const editor = editors.find((side) => codeOf!(texts[otherSide(side)]) === base);
  // A side that does not parse may hold the markers of an earlier conflict.
  if (!editor || codeOf!(texts[editor]) === undefined) return undefined;
  const rules = ["reformat"] as const;
  return { hunks: [{ kind: "clean", text: texts[editor], rules }], rules };
}

/** Nearly every edit fails this, which spares the parser. A formatter may add or drop a zero. */
function hasSameLetters(one: string, other: string): boolean {
  const start = sharedLength(one, 0, other, 0);
  const end = commonEnd(one.slice(start), other.slice(start)).length;
  const lettersOf = (text: string): string =>
    text
      .slice(start, text.length - end)
      .replace(/[^a-z1-9]+/gi, "")
      .toLowerCase();
  return lettersOf(one) === lettersOf(other);
}
