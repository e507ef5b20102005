import { compareCodeUnits } from "../fields";
import { unquote } from "./outline";

/** Divides `axe@^1.0.0` or `@scope/axe@npm:1.0.0` after the package's name. */
export function splitName(text: string): [name: string, rest: string] {
  const at = text.indexOf("@", 1);
  return at < 0 ? [text, ""] : [text.slice(0, at), text.slice(at + 1)];
}

export function compareUnquoted(a: string, b: string): number {
  return compareCodeUnits(unquote(a), unquote(b));
}
