import { nativeParser, type NativeResult } from "./binding";
import { parseJson } from "./json";
import type { Language } from "./language";
import { checkParseLimits } from "./limits";
import type { Parsed } from "./parsed";
import { Node, nothingShared, type SourceFile } from "./tree/node";
import { programOf } from "./tree/statements";

/**
 * Throws `LimitPassed` or `ParserUnavailable`, but never for a syntax error. The versions of one
 * file are given the same `shared`.
 */
export function parse(text: string, language: Language, shared = nothingShared()): Parsed {
  checkParseLimits(text, { hasChains: language !== "json" });
  const file = { ...shared, text };
  if (language === "json") return parseJson(file);
  const guessed = parseScript(file, language, "unambiguous");
  // Only CommonJS allows `return` at the top level.
  const returns = guessed.errors.some(({ message }) => message.includes("'return'"));
  return returns ? parseScript(file, language, "commonjs") : guessed;
}

function parseScript(file: SourceFile, language: Language, sourceType: string): Parsed {
  const result: NativeResult = nativeParser().parseSync("", file.text, {
    lang: language,
    sourceType,
    showSemanticErrors: true,
  });
  const errors = result.errors.map(({ message, labels }) => ({
    message,
    spans: labels.map(({ start, end }) => ({ start, end })),
  }));
  const json = result.program;
  // At an error that it cannot recover from, the parser gives up with an empty program.
  if (errors.length > 0 && /^[^[]*\[\]/.test(json.slice(0, 100)))
    return { errors, root: undefined };
  const { data, load } = programOf(json, file.text);
  return { errors, root: new Node({ ...file, load }, undefined, "", data) };
}
