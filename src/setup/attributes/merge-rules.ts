/** What files of attributes say about `merge`. Text is Latin-1, one character for each byte. */
import { fromRoot, mayOverlap, unquoted } from "./attribute-patterns";

export interface MergeRule {
  /** Relative to the root. */
  readonly pattern: string;
  /** `merge`, `-merge`, `!merge` or `merge=NAME`. */
  readonly setting: string;
}

export interface AttributeText {
  readonly folder: string;
  readonly text: string;
}

interface Line {
  readonly pattern: string;
  readonly words: readonly string[];
}

type Macros = ReadonlyMap<string, readonly string[]>;

const MACRO_PREFIX = "[attr]";
const MERGE_WORD = /^(?:[-!]merge|merge(?:=.*)?)$/;

/**
 * The rules of `files`, in their order: of those that match a path, the last counts. `strongest`
 * is the text of info/attributes, of which only the macros matter here.
 */
export function mergeRules(files: readonly AttributeText[], strongest: string): MergeRule[] {
  const atRoot = files.filter(({ folder }) => folder === "").map(({ text }) => text);
  const macros = macrosOf([...atRoot, strongest].flatMap(parseLines));
  const rules: (MergeRule & { readonly word: string })[] = [];
  for (const { folder, text } of files) {
    for (const line of parseLines(text).filter(matchesFiles)) {
      const pattern = fromRoot(folder, line.pattern);
      for (const word of line.words) {
        // `-binary` takes back what `binary` gave, and nothing else.
        const takesBack =
          /^[-!]/.test(word) &&
          rules.findLast((rule) => mayOverlap(rule.pattern, pattern))?.word === word.slice(1);
        const setting = settingOf(word, macros) ?? (takesBack ? "!merge" : undefined);
        if (setting) rules.push({ pattern, setting, word });
      }
    }
  }
  return rules;
}

/** The rules that must be said again after `patterns` for them all to stay in force. */
export function rulesHiddenBy(
  patterns: readonly string[],
  rules: readonly MergeRule[],
): MergeRule[] {
  const hidden: MergeRule[] = [];
  for (const rule of rules) {
    const overlaps = (pattern: string): boolean => mayOverlap(pattern, rule.pattern);
    // A rule that is said again hides the later ones in its turn.
    if (patterns.some(overlaps) || hidden.some(({ pattern }) => overlaps(pattern)))
      hidden.push(rule);
  }
  return hidden;
}

function parseLines(text: string): Line[] {
  return text
    .replace(/^\xef\xbb\xbf/, "")
    .split("\n")
    .flatMap((line) => {
      const [, inQuotes, plain, rest = ""] =
        /^[ \t\r]*(?:"((?:[^"\\]|\\.)*)"|([^ \t\r#][^ \t\r]*))(.*)/s.exec(line) ?? [];
      const pattern = inQuotes === undefined ? plain : unquoted(inQuotes);
      return pattern ? [{ pattern, words: rest.match(/[^ \t\r]+/g) ?? [] }] : [];
    });
}

/** Git passes over a negative pattern, and one for folders gives nothing to the files in them. */
function matchesFiles({ pattern }: Line): boolean {
  return !pattern.startsWith(MACRO_PREFIX) && !pattern.startsWith("!") && !pattern.endsWith("/");
}

function macrosOf(lines: readonly Line[]): Macros {
  const defined = lines
    .filter(({ pattern }) => pattern.startsWith(MACRO_PREFIX))
    .map(({ pattern, words }) => [pattern.slice(MACRO_PREFIX.length), words] as const);
  return new Map([["binary", ["-merge"]], ...defined]);
}

function settingOf(word: string, macros: Macros, open: readonly string[] = []): string | undefined {
  if (MERGE_WORD.test(word)) return word;
  if (open.includes(word)) return undefined;
  return macros
    .get(word)
    ?.map((inner) => settingOf(inner, macros, [...open, word]))
    .findLast((setting) => setting !== undefined);
}
