import { spawnSync } from "node:child_process";
import { languageOf } from "../hashbang/locate";
import { bindingFile, ParserUnavailable } from "../syntax/binding";
import { LARGEST_PARSED } from "../syntax/limits";
import type { Decoded } from "../text/encoding";

/** The parser's stack holds over 4,000 levels. Each takes an operator or a keyword. */
const SAFE_LINKS = 2000;
const LINK =
  /[=?+*&|<.!~^%-]|\/(?![/*])|\b(?:else|new|await|yield|typeof|void|do|if|as|in)\b|:|[(`[]/g;

const PROBE = `const [library, lang] = process.argv.slice(1);
require(library).parseSync("", require("fs").readFileSync(0, "utf8"), { lang, showSemanticErrors: true }).program;`;

/**
 * A chain such as `a = a = …` overflows the native parser's stack, which no `catch` survives, and
 * which would leave the terminal unusable. So a text that could hold one is tried in a process of
 * its own first.
 */
export function parserSurvives(content: Decoded | undefined, path: string): boolean {
  const language = content && languageOf(path, content.text);
  if (!language || language === "json" || content.text.length > LARGEST_PARSED) return true;
  if (!mayNestDeeply(content.text)) return true;
  try {
    const args = ["--input-type=commonjs", "-e", PROBE, bindingFile(), language];
    return spawnSync(process.execPath, args, { input: content.text }).status === 0;
  } catch (error) {
    if (error instanceof ParserUnavailable) return true;
    throw error;
  }
}

/** A chain cannot run on past a semicolon, unless through `else` or inside brackets. */
function mayNestDeeply(text: string): boolean {
  if ((text.match(/\belse\b|=>/g)?.length ?? 0) > SAFE_LINKS) return true;
  return text.split(/;\s*$|^(?=(?:export|import|const|function|class) )/m).some((stretch) => {
    return stretch.length > SAFE_LINKS && (stretch.match(LINK)?.length ?? 0) > SAFE_LINKS;
  });
}
