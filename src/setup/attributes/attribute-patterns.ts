/** The patterns in files of attributes. Text is Latin-1, one character for each byte. */

const ESCAPES: Readonly<Record<string, string>> = {
  a: "\x07",
  b: "\b",
  f: "\f",
  n: "\n",
  r: "\r",
  t: "\t",
  v: "\v",
};

/** A glob that matches this text and no other. */
export function literal(text: string): string {
  return text.replace(/[\\*?[]/g, "\\$&");
}

export function inAnyCase(glob: string): string {
  return glob.replace(/[a-z]/g, (letter) => `[${letter}${letter.toUpperCase()}]`);
}

/** The pattern that means at the root what `pattern` means in `folder`. */
export function fromRoot(folder: string, pattern: string): string {
  if (folder === "") return pattern;
  const below = pattern.includes("/") ? pattern.replace(/^\//, "") : `**/${pattern}`;
  return `/${literal(folder)}${below}`;
}

/**
 * Patterns for all that a glob of the settings matches. Git knows no `{a,b}`, `@(a|b)` or `!a`, and
 * gives a folder's attributes to nothing in it. A file too many does no harm: it gets Git's merge.
 */
export function patternsCovering(glob: string): string[] {
  if (glob.startsWith("!")) return [];
  const [, before, choices, after] = /^(.*)\{([^{}]*,[^{}]*)\}(.*)$/s.exec(glob) ?? [];
  if (choices) return choices.split(",").flatMap((one) => patternsCovering(before + one + after));
  const name = glob.replace(/\/$/, "").replace(/[@?+*!]?\([^/]*\)|\{[^/]*\}/g, "*");
  const pattern = name.includes("/") ? `/${name.replace(/^\.?\//, "")}` : `**/${name || "*"}`;
  return [pattern, `${pattern}/**`];
}

/** False only if no path can match both: their fixed endings differ. */
export function mayOverlap(first: string, second: string): boolean {
  const [a, b] = [fixedEnding(first), fixedEnding(second)];
  return a.endsWith(b) || b.endsWith(a);
}

/** In lower case, for `core.ignoreCase`. */
function fixedEnding(pattern: string): string {
  return pattern.slice(pattern.search(/[^*?\]\\/]*$/)).toLowerCase();
}

/** As the first word of a line: in C's quotes if it needs them. */
export function quoted(pattern: string): string {
  if (!/^#|[\0- "\x7f]/.test(pattern)) return pattern;
  const octal = (byte: string): string => `\\${byte.charCodeAt(0).toString(8).padStart(3, "0")}`;
  return `"${pattern.replace(/["\\]/g, "\\$&").replace(/[\0-\x1f\x7f]/g, octal)}"`;
}

/** Takes what stands between the quotes. */
export function unquoted(text: string): string {
  return text.replace(/\\([0-3][0-7]{2}|.)/g, (_, code: string) =>
    code.length === 3 ? String.fromCharCode(parseInt(code, 8)) : (ESCAPES[code] ?? code),
  );
}
