/** What a comment governs: the file, a line, or (all others) the node below it. */

/** For text that holds no strings, such as that between two nodes. */
export const COMMENT = /\/\/.*|\/\*[^]*?\*\//g;

const NEXT_LINE =
  /@ts-(?:expect-error|ignore|types)|@deno-types|[-:](?:disable|ignore)[-:]next-line|(?:prettier|biome|deno-lint|deno-fmt|dprint|svelte|vue)-ignore(?![-\w])|(?:istanbul|c8|v8|node:coverage) ignore (?:next|if|else)|\$Flow(?:FixMe|ExpectedError)|\$Expect(?:Error|Type)|noinspection|nosemgrep/;
const OWN_LINE = /[-:](?:disable|ignore)[-:]line|jshint ignore: ?line|NOSONAR/;
const FILE_TAG =
  /@(?:ts-nocheck|ts-check|flow|noflow|jsx\w*|format|prettier|generated|file\w*|module|packageDocumentation|license|preserve|\w+-environment\S*|refresh)\b|==\/?UserScript==|^#!/im;
const TOOL_SETTING =
  /^\/[/*]\s*(?:@|\/\s*<|(?:es|ts|ox)lint|js[hl]int|deno-|biome-|istanbul|[cv]8 |globals? )/i;

/** The set phrases of a notice. "Checks the license key" is about the function below it. */
const LICENCE_PHRASES = [
  /^\/\*!|SPDX-|@(?:copyright|licence)\b|all rights reserved/i,
  /(?:copyright|\(c\)|©)\W*(?:\d{4}|\(c\)|©)|^\W*(?:\(c\)|©)/im,
  /\b(?:Copyright|COPYRIGHT):? (?:by |[Tt]he )?\p{Lu}|©\s*\p{Lu}/u,
  /^\W*licen[cs](?:e\W*$|e:|ed (?:under|to)\b)|licen[cs]ed under/im,
  /\b(?:under|governed by|subject to|terms of)\b[^;]{0,80}\blicen[cs]e\b/i,
  /\b(?:MIT|ISC|BSD|Apache|GNU|[AL]?GPL|MPL|Mozilla|Public)\b.{0,30}\b[Ll]icen[cs]ed?\b/,
  /\b(?:[Ss]ee|in|read)(?: the)?(?: file)?\W+LICEN[CS]E\b|\b[Ll]icen[cs]e\W+(?:MIT|ISC|BSD|Apache|[AL]?GPL)/,
];

export function isLicence(comment: string): boolean {
  return LICENCE_PHRASES.some((phrase) => phrase.test(comment));
}

export function lineGovernedBy(comment: string): "next" | "own" | undefined {
  return NEXT_LINE.test(comment) ? "next" : OWN_LINE.test(comment) ? "own" : undefined;
}

/** The end of a stretch, such as `/* eslint-enable *\/`, belongs with the code above it. */
export function endsRegion(comment: string): boolean {
  return /^\/[/*]\s*(?:#end(?:region|if)|\w+[-:]enable|[\w:-]+[ -]ignore[ -](?:stop|end))/.test(
    comment,
  );
}

/** Such as `// #ifdef DEBUG`: all the code down to another comment is built or checked differently. */
export function startsRegion(comment: string): boolean {
  return /^\/[/*]\s*(?:#(?:region|if|ifn?def|elif|else)\b|\w+[-:]disable(?![-\w])|[\w:-]+[ -]ignore[ -]start)/.test(
    comment,
  );
}

/** For a comment above a file's first statement: whether it is a licence or a setting for the file. */
export function governsFile(comment: string): boolean {
  return (
    !lineGovernedBy(comment) &&
    (FILE_TAG.test(comment) || TOOL_SETTING.test(comment) || isLicence(comment))
  );
}
