/** What a comment governs: the file, a line, or (all others) the node below it. */

/** For text that holds no strings, such as that between two nodes. */
export const COMMENT = /\/\/.*|\/\*[^]*?\*\//g;

const NEXT_LINE =
  /@ts-(?:expect-error|ignore|types)|@deno-types|[-:](?:disable|ignore)[-:]next-line|(?:prettier|biome|deno-lint|deno-fmt|dprint|svelte|vue)-ignore(?![-\w])|(?:istanbul|c8|v8|node:coverage) ignore (?:next|if|else)|\$Flow(?:FixMe|ExpectedError)|\$Expect(?:Error|Type)|noinspection|nosemgrep/;
const OWN_LINE = /[-:](?:disable|ignore)[-:]line|jshint ignore: ?line|NOSONAR/;
const FILE_TAG =
  /@(?:ts-nocheck|ts-check|flow|noflow|jsx\w*|format|prettier|generated|file\w*|module|packageDocumentation|license|preserve|\w+-environment\S*|refresh)\b|copyright|\(c\)|©|SPDX-|==\/?UserScript==|^#!/im;
const TOOL_SETTING =
  /^\/[/*]\s*(?:@|\/\s*<|(?:es|ts|ox)lint|js[hl]int|deno-|biome-|istanbul|[cv]8 |globals? )|licen[cs]e/i;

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
  return !lineGovernedBy(comment) && (FILE_TAG.test(comment) || TOOL_SETTING.test(comment));
}
