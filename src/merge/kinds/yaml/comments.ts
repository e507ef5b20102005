/**
 * A comment goes with the block below it, unless a side shows otherwise: it put a new key between
 * the two, or removed the block and kept the comment. Such a comment, a file's header for one,
 * becomes a block of its own. Else two sides that both add a first key would each bring a copy.
 */
import { listSides, mapSides, type Sides } from "../../../conflict/sides";
import { groupBy } from "../../../multimap";
import type { Clash } from "../parts/slots";
import { splitOffGap, type Block } from "./blocks";

const PARAGRAPH = /(?:[ \t]*#.*\r?\n)+/g;

export function detachComments(lists: Sides<readonly Block[]>): Sides<readonly Block[]> | Clash {
  const old = groupBy(
    lists.base.flatMap(({ key, comment }) =>
      (comment.match(PARAGRAPH) ?? []).map((paragraph) => ({ key, paragraph })),
    ),
    ({ paragraph }) => paragraph,
  );
  const oldComments = new Map(lists.base.map(({ key, comment }) => [key, comment]));
  const changed = [...lists.ours, ...lists.theirs].filter(
    ({ key, comment }) => comment !== (oldComments.get(key) ?? ""),
  );
  let detached = lists;
  for (const [paragraph, owners] of old) {
    const isHolder = ({ comment }: Block): boolean => `\n${comment}`.includes(`\n${paragraph}`);
    if (!changed.some((block) => isHolder(block) && !owners.some(({ key }) => key === block.key)))
      continue;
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

/** A new comment at the top may be for the first key, or for the file, as `#cloud-config` is. */
export function displacesHeader({ base, ours, theirs }: Sides<readonly Block[]>): boolean {
  const isFirst = ([first]: readonly Block[]): boolean =>
    first?.name === undefined ? first?.value === base[0]?.value : first.name === base[0]?.name;
  const addsHeader = (blocks: readonly Block[]): boolean =>
    isFirst(blocks) && base[0]?.comment === "" && blocks[0]?.comment !== "";
  return (addsHeader(ours) && !isFirst(theirs)) || (addsHeader(theirs) && !isFirst(ours));
}

function detach(block: Block, paragraph: string): Block[] {
  const end = `\n${block.comment}`.indexOf(`\n${paragraph}`) + paragraph.length;
  const own = block.comment.slice(0, end);
  const [gap, comment] = splitOffGap(block.comment.slice(end));
  const { start, label } = block;
  return [
    {
      key: paragraph,
      label,
      form: "comment",
      gap: block.gap,
      comment: own,
      body: "",
      text: own,
      start,
    },
    { ...block, gap, comment, text: comment + block.body },
  ];
}
