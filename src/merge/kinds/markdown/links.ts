/** `[docs]` needs one line `[docs]: https://…`, wherever in the file that is. So does a footnote. */
import { append } from "../../../multimap";
import type { Fault } from "../../../syntax/parsed";
import { splitLines } from "../../../text/lines";
import { piecesUnder } from "../list-file/pieces";
import { LINK_TARGET, type Block } from "./read";

/** `mayBeLink` tells `[docs]` from `[sic]`, which never had a target. */
export function linkFaults(file: Block, mayBeLink: (label: string) => boolean): Fault[] {
  const targets = new Map<string, [string, Block][]>();
  const uses = new Map<string, Block[]>();
  for (const block of piecesUnder(file)) {
    if (block.form === "code" || block.form === "front matter") continue;
    const prose = block.head!.replace(/<!--[^]*?-->|(`+)[^]*?\1|~~~[^]*?~~~/g, "");
    for (const line of splitLines(prose)) {
      const [, name, target = ""] = LINK_TARGET.exec(line) ?? [];
      if (name) append(targets, name.toLowerCase(), [target.trim(), block]);
      else
        for (const [label] of line.matchAll(/(?<=(?<!\\)\[)[^[\]]+(?=\](?![([]))/g))
          append(uses, label.toLowerCase(), block);
    }
  }
  return [...uses].flatMap(([label, users]): Fault[] => {
    const own = targets.get(label) ?? [];
    if (new Set(own.map(([target]) => target)).size > 1)
      return [
        {
          message: `the link \`[${label}]\` has two targets`,
          spans: own.map(([, block]) => block),
        },
      ];
    const message = `the link \`[${label}]\` has no target`;
    return own.length === 0 && mayBeLink(label)
      ? [{ message, spans: users, mayBeMeant: true }]
      : [];
  });
}
