import { splitLines } from "../../../text/lines";

const NAME = String.raw`([\p{L}_$#][\p{L}\d_$]*)`;
const MODIFIERS = String.raw`(?:(?:export|default|declare|abstract|async|static|public|private|protected|readonly|override|get|set|pub)\s+)*`;

/** Lines that open something with a name. The first that matches gives it. */
const OPENERS = [
  String.raw`(?:function\s*\*?|class|interface|enum|namespace|type|def|fn|func|impl|struct)\s+${NAME}`,
  String.raw`(?:const|let|var)\s+${NAME}(?=.*(?:=>|\bfunction\b|=\s*[{[]\s*$))`,
  String.raw`((?:describe|it|test)(?:\.\w+)?\(\s*(["'${"`"}]).*?\2)`,
  String.raw`(?!(?:if|for|while|switch|catch|return|with|await|function|super)\b)\*?${NAME}\s*(?:<.*>)?\((?:(?!=>|function).)*\{\s*$`,
  String.raw`(?:[\w$]+\.)*"?${NAME}"?\s*[:=]\s*(?:async\s*)?(?:function\b|.*=>\s*[{(]\s*$|[{[]\s*$)`,
].map((pattern) => new RegExp(`^\\s*${MODIFIERS}${pattern}`, "u"));

const LONGEST_LOOK_BACK = 100_000;
const LONGEST_OPENER = 300;
const DEEPEST_SHOWN = 3;

/**
 * The names of what encloses a conflict, outermost first. It goes by indentation, since a file with
 * conflicts does not parse, and so it serves other languages too.
 */
export function enclosingNames(before: string, inside: string): string[] {
  const indentOf = (line: string): number => line.search(/\S/);
  const first = splitLines(inside.slice(0, LONGEST_LOOK_BACK)).find((line) => indentOf(line) >= 0);
  let depth = indentOf(first ?? "");
  let continues = false;
  const names: string[] = [];
  for (const line of splitLines(before.slice(-LONGEST_LOOK_BACK)).reverse()) {
    const indent = indentOf(line);
    if (indent < 0 || indent > depth || (indent === depth && !continues)) continue;
    depth = indent;
    // The end of a parameter list, or a brace on a line of its own: the name is further up.
    const opener = continues ? line.replace(/[()]?\s*$/, "() {") : line;
    continues = /^\s*(?:[)>]|\}(?:\)|:)|\{\s*$)/.test(line);
    const name = OPENERS.map((pattern) => pattern.exec(opener.slice(0, LONGEST_OPENER))?.[1]).find(
      Boolean,
    );
    if (name) names.unshift(name.includes("(") ? `${name})` : name);
  }
  return names.slice(-DEEPEST_SHOWN);
}
