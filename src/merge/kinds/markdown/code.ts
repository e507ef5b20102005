/** A page without its layout: the signs of bullets, fences and emphasis, blank lines, and needless escapes. */
import type { Token } from "markdown-it";
import { LARGEST_PARSED } from "../../../syntax/limits";
import { frontMatterOf, newParser } from "./read";

/** MDX, templates, maths, alerts and footnotes have their own rules for escapes and signs. */
const EXTENSION = /[{}$]|:::|\[[!^]|^(?:import|export) /m;

export function markdownCode(text: string): string | undefined {
  if (text.length > LARGEST_PARSED) return undefined;
  const matter = frontMatterOf(text);
  const tokens = newParser().parse(text.slice(matter.length), {});
  // The parser drops the targets of unused links, and a cell too many.
  const targets = text.match(/^ {0,3}\[[^\]\n]+\]:.*/gm);
  return JSON.stringify([matter, tokens.map(codeOf), targets, text.match(/[\p{L}\d]+/gu)]);
}

function codeOf({ type, tag, info, attrs, content, children }: Token): unknown {
  const isParsed = type === "inline" && !EXTENSION.test(content);
  return [type, tag, info, attrs, isParsed ? children!.map(codeOf) : content];
}
