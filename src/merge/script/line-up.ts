import { codeAround, codeBetween } from "../../syntax/tree/code";
import type { Node } from "../../syntax/tree/node";
import { partsOf } from "../../syntax/tree/parts";
import type { Span } from "../../text/lines";

/** Each row has one element for each version of the node, in the order in which they were given. */
export interface LinedUp {
  /** The children and lists that every version has. */
  readonly parts: readonly (readonly Node[])[];
  /**
   * The node's own text: what is outside its inner span on the left, what comes before each part,
   * what follows the last, and what is outside on the right. A part that some version lacks is in here.
   */
  readonly between: readonly (readonly Span[])[];
}

export function lineUp(versions: readonly Node[]): LinedUp {
  const all = versions.map(partsOf);
  const isShared = ({ field }: Node): boolean =>
    all.every((parts) => parts.some((part) => part.field === field));
  const shared = all.map((parts) => parts.filter(isShared));
  const fields = shared.map((parts) => parts.map(({ field }) => field).join());
  const kept = fields.every((order) => order === fields[0]) ? shared : shared.map(() => []);
  const spans = versions.map((node, version): Span[] => {
    const { start, end } = node.inner;
    const parts = kept[version]!;
    const inside = [...parts, undefined].map((part, index) => ({
      start: parts[index - 1]?.end ?? start,
      end: part?.start ?? end,
    }));
    return [{ start: node.start, end: start }, ...inside, { start: end, end: node.end }];
  });
  return { parts: transposed(kept), between: transposed(spans) };
}

function transposed<T>(rows: readonly (readonly T[])[]): T[][] {
  return rows[0]!.map((_, index) => rows.map((row) => row[index]!));
}

export function ownTextCode(node: Node, { start, end }: Span): string {
  if (start === end) return "";
  const isOutside = end <= node.inner.start || start >= node.inner.end;
  return isOutside ? codeAround(node, start, end) : codeBetween(node, start, end);
}
