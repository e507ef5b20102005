import { printHunks, DEFAULT_MARKERS } from "../../conflict/hunks";
import type { Sides } from "../../conflict/sides";
import type { Language } from "../../syntax/language";
import { parse } from "../../syntax/parse";
import type { Parsed } from "../../syntax/parsed";
import type { Combined, MergeInput, Merger } from "../merger";
import { mergeLines } from "../sequence";
import { mergeStructure } from "../structure/structure";
import { newFaults } from "../verify";

/**
 * Merges JS, TS and JSON by syntax. `usedOutside` lists each use of a top-level name from outside
 * the script, as by a component's template.
 */
export function openScript(
  input: MergeInput,
  language: Language,
  _usedOutside?: Sides<readonly string[]>,
): Merger {
  const { path, texts, auto } = input;
  const parsed = new Map<string, Parsed>();
  const parser = (text: string): Parsed =>
    parsed.get(text) ?? parsed.set(text, parse(text, language)).get(text)!;
  return {
    combine() {
      const byLines = printHunks(mergeLines(texts), DEFAULT_MARKERS, input.lineEnd);
      const options = { path, loose: auto === "all", byLines };
      return mergeStructure(texts, parser, options) as Combined | undefined;
    },
    faultsIn: (text) => newFaults(parser(text), (side) => parser(texts[side])),
  };
}
