/**
 * A comment goes with the block below it, unless a side shows otherwise: it put a new key between
 * the two, or removed the block and kept the comment. Such a comment, a file's header for one,
 * becomes a block of its own. Else two sides that both add a first key would each bring a copy.
 */
import { listSides, mapSides, SIDES, type Sides } from "../../../conflict/sides";
import { groupBy } from "../../../multimap";
import type { Clash, Pair } from "../../lists/list";
import { blockOf, splitOffGap, type Block } from "./blocks";

const PARAGRAPH = /(?:[ \t]*#.*\r?\n)+/g;

export function detachComments(
  lists: Sides<readonly Block[]>,
  pairEdited: (old: readonly Block[], now: readonly Block[]) => Pair<Block>[],
): Sides<readonly Block[]> | Clash {
  if (lists.base.every(({ comments }) => comments === "")) return lists;
  const origins = new Map(
    SIDES.flatMap((side) =>
      pairEdited(unlike(lists.base, lists[side]), unlike(lists[side], lists.base)),
    ).map(([before, after]) => [after, before]),
  );
  const ownerOf = (block: Block): string => block.key ?? (origins.get(block) ?? block).code;
  const old = groupBy(
    lists.base.flatMap((block) =>
      (block.comments.match(PARAGRAPH) ?? []).map((paragraph) => ({ block, paragraph })),
    ),
    ({ paragraph }) => paragraph,
  );
  const oldComments = new Map(lists.base.map((block) => [ownerOf(block), block.comments]));
  const changed = [...lists.ours, ...lists.theirs].filter(
    (block) => block.comments !== (oldComments.get(ownerOf(block)) ?? ""),
  );
  let detached = lists;
  for (const [paragraph, owners] of old) {
    const isHolder = ({ comments }: Block): boolean => `\n${comments}`.includes(`\n${paragraph}`);
    const isOwner = (one: Block): boolean =>
      owners.some(({ block }) => ownerOf(block) === ownerOf(one));
    if (!changed.some((block) => isHolder(block) && !isOwner(block))) continue;
    const counts = listSides(mapSides(detached, (blocks) => blocks.filter(isHolder).length));
    // A comment that is repeated, such as `# TODO`, was copied and not left behind.
    if (counts.some((count) => count > 1)) continue;
    if (counts.includes(0))
      return { reason: "one side changed a comment; the other changed what follows it" };
    detached = mapSides(detached, (blocks) =>
      blocks.flatMap((block) => (isHolder(block) ? detach(block, paragraph) : block)),
    );
  }
  return detached;
}

/** The items that `others` do not have with that value. */
function unlike(blocks: readonly Block[], others: readonly Block[]): Block[] {
  const codes = new Set(others.map(({ code }) => code));
  return blocks.filter(({ key, code }) => key === undefined && !codes.has(code));
}

/** A new comment at the top may be for the first key, or for the file, as `#cloud-config` is. */
export function displacesHeader({ base, ours, theirs }: Sides<readonly Block[]>): boolean {
  const isFirst = ([first]: readonly Block[]): boolean =>
    first?.name === undefined ? first?.code === base[0]?.code : first.name === base[0]?.name;
  const addsHeader = (blocks: readonly Block[]): boolean =>
    isFirst(blocks) && base[0]?.comments === "" && blocks[0]?.comments !== "";
  return (addsHeader(ours) && !isFirst(theirs)) || (addsHeader(theirs) && !isFirst(ours));
}

function detach(block: Block, paragraph: string): Block[] {
  const end = `\n${block.comments}`.indexOf(`\n${paragraph}`) + paragraph.length;
  const [gap, comments] = splitOffGap(block.comments.slice(end));
  const { start, label, path, keys } = block;
  const opening = { key: paragraph, form: "comment", label, start, path, keys } as const;
  return [
    blockOf(opening, "", block.gap, block.comments.slice(0, end)),
    { ...block, gap, comments, text: comments + block.body },
  ];
}
