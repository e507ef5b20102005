import { hasBlock, withBlock, withoutBlock } from "./block";
import { editText, entryAt, readText, remove } from "./disk";
import type { Change } from "./plan";
import { shown, wasFoundEmpty, type Installation } from "../site";

/** `what` names the lines for the user: "the merge attributes". */
export function putBlock(
  site: Installation,
  path: string,
  what: string,
  lines: readonly string[],
): Change[] {
  const text = readText(path);
  if (withBlock(text, lines) === text) return [];
  return [
    {
      summary: `${hasBlock(text) ? "update" : "add"} ${what} in ${shown(site, path)}`,
      lines,
      apply: () => editText(path, withBlock(readText(path), lines)),
    },
  ];
}

/** A file that holds nothing else goes too, unless it was there before. */
export function dropBlock(site: Installation, path: string): Change[] {
  if (!hasBlock(readText(path))) return [];
  return [
    {
      summary: `remove mergeward's lines from ${shown(site, path)}`,
      apply() {
        const rest = withoutBlock(readText(path));
        if (rest === "" && entryAt(path)?.isFile() && !wasFoundEmpty(site, path)) remove(path);
        else editText(path, rest);
      },
    },
  ];
}
