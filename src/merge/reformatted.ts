import { otherSide, SIDES, type Sides } from "../conflict/sides";
import type { Combined, Merger } from "./merger";

/**
 * Where one side only reformatted, the other's file stands whole: to format it again is a command,
 * and to make its edit again is work. If both only reformatted, ours stands.
 */
export function overReformatted({ codeOf }: Merger, texts: Sides<string>): Combined | undefined {
  const base = codeOf?.(texts.base);
  if (base === undefined) return undefined;
  const editor = SIDES.find((side) => codeOf!(texts[otherSide(side)]) === base);
  // A side that does not parse may hold the markers of an earlier conflict.
  if (!editor || codeOf!(texts[editor]) === undefined) return undefined;
  const rules = ["reformat"] as const;
  return { hunks: [{ kind: "clean", text: texts[editor], rules }], rules };
}
