import type { Language } from "../../syntax/language";
import { parse } from "../../syntax/parse";
import type { Parsed } from "../../syntax/parsed";
import type { MergeInput, Merger } from "../merger";
import { newFaults } from "./checks/verify";
import { combine, type Reader } from "./combine";

/** Merges JS, TS and JSON by syntax. */
export function openScript(input: MergeInput, language: Language): Merger {
  const parsed = new Map<string, Parsed>();
  const untouched = new Set<string>();
  const reader: Reader = {
    language,
    parse: (text) =>
      parsed.get(text) ?? parsed.set(text, parse(text, language, untouched)).get(text)!,
    faultsIn: (text) => newFaults(text, input.texts, reader.parse),
  };
  return { combine: () => combine(input, reader), faultsIn: reader.faultsIn };
}
