import { nextLineStart, type Span } from "../text/lines";
import type { Block } from "./blocks";
import type { Source } from "./source";

/** Room for what opens a string or a here-document in a language that is not read as code. */
const LINES_OF_REACH = 10;

/**
 * The parts of a file that `mergeward-ignore-next` comments allow: for each, the next line that is
 * not blank, or else the next block. Only a quoted block may be far away, so that a comment which
 * has outlived its example does not hide a real conflict.
 */
export function allowedSpans({ text, allowances, blocks }: Source): Span[] {
  let index = 0;
  return allowances.flatMap((offset) => {
    const visible = /\S/g;
    visible.lastIndex = nextLineStart(text, offset);
    const start = visible.exec(text)?.index ?? text.length;
    const spans = [{ start, end: nextLineStart(text, start) }];
    while (index < blocks.length && blocks[index]!.start < offset) index++;
    const block = blocks[index];
    if (block && reaches(text, start, block))
      spans.push({ start: block.start, end: block.markers[0]!.end });
    return spans;
  });
}

function reaches(text: string, from: number, block: Block): boolean {
  if (block.quoted) return true;
  if (block.markers[0]!.context === "code") return false;
  let limit = from;
  for (let line = 0; line < LINES_OF_REACH; line++) limit = nextLineStart(text, limit);
  return block.start < limit;
}
