import { diffArrays } from "diff";
import type { Sides } from "../../../conflict/sides";
import { applyEdits, type Edit } from "../../../text/edits";
import { splitLines } from "../../../text/lines";

/** A JSDoc tag, a point of a list, a blank line and the end of the comment each start a paragraph. */
const STARTS_PARAGRAPH = /^\s*(?:\/\/|\/?\*+)?\s*(?:@|- |\/\s*$|$)/;

/** Two edits to one comment combine if they are to different paragraphs or tags. `undefined` if not. */
export function mergeComment({ base, ours, theirs }: Sides<string>): string | undefined {
  const [own, their] = [editsOf(base, ours), editsOf(base, theirs)];
  const isSame = (a: Edit, b: Edit): boolean =>
    a.start === b.start && a.end === b.end && a.text === b.text;
  const others = their.filter((edit) => !own.some((one) => isSame(one, edit)));
  // A side that rewrote a paragraph may have added to it what the other side added beside it.
  const meet = (a: Edit, b: Edit): boolean =>
    (a.start < b.end && b.start < a.end) ||
    (touch(a, b) && grows(a, base) && grows(b, base) && !addOtherTags(a, b));
  const isOutdated = usesRetiredWord(base, ours, others) || usesRetiredWord(base, theirs, own);
  return isOutdated || others.some((edit) => own.some((one) => meet(one, edit)))
    ? undefined
    : applyEdits(base, [...own, ...others]);
}

/** A side replaced a word throughout, as `{Object}` by `{object}`, and the other side's new text has it. */
function usesRetiredWord(base: string, side: string, edits: readonly Edit[]): boolean {
  const wordsOf = (text: string): string[] => text.match(/\S+/g) ?? [];
  if (paragraphsOf(side).length < paragraphsOf(base).length) return false;
  const [old, kept] = [wordsOf(base), new Set(wordsOf(side))];
  return edits.some(
    ({ start, end, text }) =>
      start === end &&
      wordsOf(text).some((word) => !kept.has(word) && old.indexOf(word) !== old.lastIndexOf(word)),
  );
}

/** One adds `@param`, and the other `@deprecated`. */
function addOtherTags(a: Edit, b: Edit): boolean {
  const [own, their] = [a, b].map(({ text }) =>
    paragraphsOf(text).map((one) => /^[\s*]*(@\w+)/.exec(one)?.[1]),
  );
  return (
    [a, b].every(({ start, end }) => start === end) &&
    ![...own!, ...their!].includes(undefined) &&
    !own!.some((tag) => their!.includes(tag))
  );
}

function touch(a: Edit, b: Edit): boolean {
  return a.start <= b.end && b.start <= a.end;
}

function grows({ start, end, text }: Edit, base: string): boolean {
  return paragraphsOf(text).length > paragraphsOf(base.slice(start, end)).length;
}

function editsOf(base: string, side: string): Edit[] {
  const edits: Edit[] = [];
  let at = 0;
  for (const { added, removed, value } of diffArrays(paragraphsOf(base), paragraphsOf(side))) {
    const [start, text] = [at, value.join("")];
    if (!added) at += text.length;
    if (!added && !removed) continue;
    const earlier = edits.at(-1)?.end === start ? edits.pop() : undefined;
    edits.push({
      start: earlier?.start ?? start,
      end: at,
      text: (earlier?.text ?? "") + (added ? text : ""),
    });
  }
  return edits;
}

function paragraphsOf(text: string): string[] {
  const paragraphs: string[] = [];
  let isClosed = true;
  for (const line of splitLines(text)) {
    if (isClosed || STARTS_PARAGRAPH.test(line)) paragraphs.push(line);
    else paragraphs[paragraphs.length - 1] += line;
    isClosed = !/\w/.test(line);
  }
  return paragraphs;
}
