import type { Span } from "../text/lines";
import { nativeParser, type NativeResult } from "./binding";
import { parseJson } from "./json";
import type { Language } from "./language";
import { checkParseLimits } from "./limits";
import type { Node } from "./node";
import type { Parsed } from "./parsed";

/** Throws `LimitPassed` or `ParserUnavailable`, but never for a syntax error. */
export function parse(text: string, language: Language): Parsed {
  checkParseLimits(text);
  if (language === "json") return parseJson(text);
  const guessed = parseScript(text, language, "unambiguous");
  // Only CommonJS allows `return` at the top level.
  const returns = guessed.errors.some(({ message }) => message.includes("'return'"));
  return returns ? parseScript(text, language, "commonjs") : guessed;
}

function parseScript(text: string, language: Language, sourceType: string): Parsed {
  const result: NativeResult = nativeParser().parseSync("", text, {
    lang: language,
    sourceType,
    showSemanticErrors: true,
  });
  const errors = result.errors.map(({ message, labels }) => ({
    message,
    spans: labels.map(({ start, end }) => ({ start, end })),
  }));
  let json: string | undefined;
  let root: Node | undefined;
  let comments: readonly Span[] | undefined;
  const program = (): string => (json ??= result.program);
  return {
    text,
    language,
    errors,
    // At an error that it cannot recover from, the parser gives up with an empty program.
    broken: errors.length > 0 && /^[^[]*\[\]/.test(program().slice(0, 100)),
    get root() {
      return (root ??= (JSON.parse(program()) as { node: Node }).node);
    },
    get comments() {
      return (comments ??= result.comments);
    },
  };
}
