import { extensionOf, isMarkdown, languageOfPath, type Language } from "../syntax/language";
import { commentEnd } from "../syntax/token-ends";
import type { Edit } from "../text/edits";
import { lineStart, nextLineStart, usualLineEnd, type Span } from "../text/lines";
import { jsHostOf } from "./interpreter";

/** A `#!` and the rest of its line, without the line end. */
export interface Hashbang extends Span {
  readonly text: string;
}

/** What may stand above a displaced hashbang in a file whose name does not say that it is JS. */
const JS_COMMENT = /\s+|\/\/.*|\/\*[^]*?\*\//y;
const DIRECTIVE = /(["'])use \w+\1;?/y;
const ANY_COMMENT = /(?:#(?!!)|--|;|%).*|<!--[^]*?-->/y;
const JS_STATEMENT =
  /(?:import|export|const|let|var|function|require|Object)\b(?:(?!#!).)*|[(!}](?:(?!#!).)*[;{]|[\w$.]+\(.*\);?$/my;

/** A preamble longer than this is a file in its own right. */
const LONGEST_PREAMBLE = 64 * 1024;

export function hashbangAt(text: string, start: number): Hashbang {
  const end = commentEnd(text, start);
  return { start, end, text: text.slice(start, end) };
}

export function leadingHashbang(text: string): Hashbang | undefined {
  return text.startsWith("#!") ? hashbangAt(text, 0) : undefined;
}

/** Outside JS, `#!` starts a hashbang only before a path: Rust has `#![attribute]`. */
export function namesProgram(hashbang: Hashbang): boolean {
  return /^#![ \t]*\//.test(hashbang.text);
}

/** The first `#!`, if only blanks and JS comments are above it. */
export function hashbangBelowJsComments(text: string): Hashbang | undefined {
  return hashbangBelow(text, [JS_COMMENT]);
}

/** The first `#!`, if only blanks, JS comments and lines such as `"use strict"` are above it. */
export function hashbangBelowDirectives(text: string): Hashbang | undefined {
  return hashbangBelow(text, [JS_COMMENT, DIRECTIVE]);
}

/** The first `#!`, if only blanks and the comments of some script language are above it. */
export function hashbangBelowComments(text: string): Hashbang | undefined {
  return hashbangBelow(text, [JS_COMMENT, ANY_COMMENT]);
}

function hashbangBelow(text: string, preamble: readonly RegExp[]): Hashbang | undefined {
  const head = text.slice(0, LONGEST_PREAMBLE);
  let at = 0;
  while (!head.startsWith("#!", at)) {
    const from = at;
    const match = preamble.find((pattern) => ((pattern.lastIndex = from), pattern.test(head)));
    if (!match) return undefined;
    at = match.lastIndex;
  }
  return hashbangAt(text, at);
}

/** A file's language: by its name, or else by the host that its hashbang runs, displaced or not. */
export function languageOf(path: string, text: string): Language | undefined {
  const byName = languageOfPath(path);
  if (byName || isMarkdown(path) || !text.includes("#!")) return byName;
  const preamble = [
    JS_COMMENT,
    DIRECTIVE,
    ...(extensionOf(path) ? [] : [ANY_COMMENT, JS_STATEMENT]),
  ];
  const hashbang = hashbangBelow(text, preamble);
  const host = hashbang && jsHostOf(hashbang.text, text);
  if (host === undefined) return undefined;
  return /^(?:node|zx)/.test(host) ? "jsx" : "ts";
}

/** Takes a hashbang out: with its line if it is alone there, else leaving the code before it. */
export function removalOf(text: string, hashbang: Hashbang): Edit {
  const start = lineStart(text, hashbang.start);
  const alone =
    text.slice(start, hashbang.start).trim() === "" &&
    !/[\u2028\u2029]/.test(text.charAt(hashbang.end));
  return alone
    ? { start, end: nextLineStart(text, hashbang.end), text: "" }
    : { start: hashbang.start, end: hashbang.end, text: "" };
}

export function moveToTop(text: string, hashbang: Hashbang): Edit[] {
  const ownLineEnd = /^(?:\r\n?|\n)/.exec(text.slice(hashbang.end, hashbang.end + 2))?.[0];
  const line = hashbang.text + (ownLineEnd ?? usualLineEnd(text) ?? "\n");
  return [{ start: 0, end: 0, text: line }, removalOf(text, hashbang)];
}
