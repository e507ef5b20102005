/** Our lines in a file that is the user's. Taking them out gives back the file as it was. */

const BEGIN = "# mergeward: begin. `mergeward install` rewrites these lines; put your own below.";
const END = "# mergeward: end";
const BLOCK = /(?<=^|\n|^\xef\xbb\xbf)# mergeward: begin\b[^]*?\n# mergeward: end\r?(?:\n|$)/;

/** What must stay first: a BOM, as Latin-1, or a hashbang. */
const HEAD = /^(?:\xef\xbb\xbf|#!.*\r?\n)?/;

export function hasBlock(text: string): boolean {
  return BLOCK.test(text);
}

/** A new block goes on top, so that in a file of attributes the user's lines outrank it. */
export function withBlock(text: string, lines: readonly string[]): string {
  const lineEnd = /^.*\r\n/.test(text) ? "\r\n" : "\n";
  const block = [BEGIN, ...lines, END].map((line) => line + lineEnd).join("");
  return hasBlock(text)
    ? text.replace(BLOCK, () => block)
    : text.replace(HEAD, (head) => head + block);
}

export function withoutBlock(text: string, replacement = ""): string {
  return text.replace(BLOCK, () => replacement);
}
