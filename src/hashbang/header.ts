import { applyEdits } from "../text/edits";
import { endsLine, nextLineStart, usualLineEnd, withLineEnds } from "../text/lines";
import { nixFormOf } from "./interpreter";
import { hashbangBelowJsComments, leadingHashbang, moveToTop } from "./locate";

/** Invariant: `bom + hashbang + directives + body` is the script. Each part may be empty. */
export interface Script {
  readonly bom: string;
  /** With its line end. */
  readonly hashbang: string;
  /** The Nix directive lines directly below the hashbang, with the comment that holds them. */
  readonly directives: string;
  readonly body: string;
}

const BARE_DIRECTIVES = /^(?:#![^\r\n]*(?:\r\n?|\n|$))+/;
const BLOCK_COMMENT = /^\/\*[^]*?\*\/[ \t]*(?:\r\n?|\n|$)/;

/** Splits a script into the header that must stay on top, and its body. */
export function splitScript(script: string): Script {
  const bom = script.startsWith("\ufeff") ? "\ufeff" : "";
  const text = script.slice(bom.length);
  const line = leadingHashbang(text);
  if (!line || text.startsWith("#![")) return { bom, hashbang: "", directives: "", body: text };
  const end = /[\u2028\u2029]/.test(text.charAt(line.end))
    ? line.end + 1
    : nextLineStart(text, line.end);
  const rest = text.slice(end);
  const directives = nixFormOf(line.text) ? leadingDirectives(rest) : "";
  return { bom, hashbang: text.slice(0, end), directives, body: rest.slice(directives.length) };
}

function leadingDirectives(text: string): string {
  const comment = BLOCK_COMMENT.exec(text)?.[0];
  if (comment === undefined) return BARE_DIRECTIVES.exec(text)?.[0] ?? "";
  return /^#!/m.test(comment) ? comment : "";
}

/** Brings back to the top a hashbang that has only blanks and comments above it. */
export function liftHashbang(text: string): string {
  const hashbang = hashbangBelowJsComments(text);
  return hashbang && hashbang.start > 0 ? applyEdits(text, moveToTop(text, hashbang)) : text;
}

/**
 * Puts a banner at the top of a script, but below its hashbang and Nix directives. The banner takes
 * the script's line ends. If it has a hashbang too, that is used only where the script has none.
 */
export function addBanner(script: string, banner: string): string {
  if (banner === "") return script;
  const lineEnd = usualLineEnd(script) ?? "\n";
  const closed = (text: string): string => (text === "" || endsLine(text) ? text : text + lineEnd);
  const own = splitScript(script);
  const added = splitScript(withLineEnds(banner, lineEnd));
  const { hashbang, directives } = own.hashbang ? own : added;
  // A BOM would keep the kernel from seeing a hashbang that the banner brings.
  const bom = own.hashbang || !added.hashbang ? own.bom : "";
  return bom + closed(hashbang + directives) + closed(added.body) + own.body;
}
