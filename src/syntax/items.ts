import type { List } from "./parts";
import { textOf, type Tree } from "./tree";

/** An entry of a list with all that travels with it. Its fields are in the order of the text. */
export interface Item {
  readonly space: string;
  /** The comments above it, and the space after them. */
  readonly comments: string;
  /** A separator that starts its line, as in a long union, and the space after it. */
  readonly joint: string;
  /** Absent for comments that stand alone. */
  readonly tree: Tree | undefined;
  /** The separator after it, and what lies before that. */
  readonly separator: string;
  /** The comment that ends its line. */
  readonly trail: string;
}

/** Invariant: `open`, the items, `padding` and `close` are the list's text. */
export interface Items {
  readonly open: string;
  readonly items: readonly Item[];
  readonly padding: string;
  readonly close: string;
}

const TRAILING_SEPARATOR = /^(?:[ \t]|\/\*(?:(?!\*\/).)*\*\/)*[,;|&]/;
const TRAIL = /^(?:[ \t]*\/\*(?:(?!\*\/).)*\*\/)*(?:[ \t]*\/\/.*)?(?=[ \t]*[\r\n]|$)/;
const TRIVIA = /\/\/.*|\/\*[^]*?\*\/|[,;|&]/g;

/** What speaks for the whole file, when it heads one. */
const FILE_COMMENT =
  /licen[cs]e|copyright|\(c\)|©|@flow|@ts-(?:no)?check|@jsx|@\w+-environment|eslint-(?:env|disable\s)|^\/\/\/ *<|^#!/im;

export function itemText({ space, comments, joint, tree, separator, trail }: Item): string {
  return space + comments + joint + (tree ? textOf(tree) : "") + separator + trail;
}

/** A comment belongs to the node below it, unless a blank line parts them or it is in `alone`. */
export function itemsOf(list: List, alone: ReadonlySet<string> = new Set()): Items {
  const { text } = list.owner.file;
  const trees = list.trees.flatMap((tree) => trimmed(tree, list.id) ?? []);
  const items: Item[] = [];
  let gap = text.slice(list.inside.start, trees[0]?.start ?? list.inside.end);
  trees.forEach((tree, index) => {
    const headsFile = index === 0 && list.id === "Program.body";
    const lead = readLead(
      gap,
      items,
      (comments) => alone.has(comments) || (headsFile && FILE_COMMENT.test(comments)),
    );
    gap = text.slice(tree.end, trees[index + 1]?.start ?? list.inside.end);
    const separator = TRAILING_SEPARATOR.exec(gap)?.[0] ?? "";
    const rest = gap.slice(separator.length);
    const found = TRAIL.exec(rest)?.[0] ?? "";
    const trail = found === rest && index + 1 < trees.length ? "" : found;
    items.push({ ...lead, tree, separator, trail });
    gap = rest.slice(trail.length);
  });
  const dangling = gap.trimEnd();
  if (dangling !== "") items.push(commentItem(dangling));
  return {
    open: text.slice(list.start, list.inside.start),
    items,
    padding: gap.slice(dangling.length),
    close: text.slice(list.inside.end, list.end),
  };
}

/** Splits the text before a node. The comments that stand alone are added to `items`. */
function readLead(
  gap: string,
  items: Item[],
  standsAlone: (comments: string) => boolean,
): Pick<Item, "space" | "comments" | "joint"> {
  let [from, jointStart] = [0, gap.length];
  for (const { 0: token, index } of gap.matchAll(TRIVIA)) {
    if (token.length === 1) {
      jointStart = index;
      break;
    }
    const end = index + token.length;
    const after = gap.slice(end);
    const continues = token.startsWith("//") && /^\r?\n[ \t]*\/\//.test(after);
    if (
      /^[ \t]*\r?\n[ \t]*\r?\n/.test(after) ||
      (!continues && /^[ \t]*\r?\n/.test(after) && standsAlone(gap.slice(from, end).trim()))
    ) {
      items.push(commentItem(gap.slice(from, end)));
      from = end;
    }
  }
  const { space, comments } = commentItem(gap.slice(from, jointStart));
  return { space, comments, joint: gap.slice(jointStart) };
}

function commentItem(text: string): Item {
  const comments = text.trimStart();
  const space = text.slice(0, text.length - comments.length);
  return { space, comments, joint: "", tree: undefined, separator: "", trail: "" };
}

/** Leaves to the list what the parser counts to the node: a member's separator, JSX's line breaks. */
function trimmed(tree: Tree, listId: string): Tree | undefined {
  if (tree.node.type === "JSXText") {
    const text = textOf(tree);
    const start = tree.start + (/^[ \t]*[\r\n][ \t\r\n]*/.exec(text)?.[0].length ?? 0);
    const padding = text.slice(text.trimEnd().length);
    const end =
      /^[ \t\r\n]*$/.test(padding) && padding.includes("\n") ? tree.end - padding.length : tree.end;
    return start < end ? { ...tree, start, end } : undefined;
  }
  const isTypeMember = listId === "TSInterfaceBody.body" || listId === "TSTypeLiteral.members";
  return isTypeMember && /[,;]/.test(tree.file.text[tree.end - 1]!)
    ? { ...tree, end: tree.end - 1 }
    : tree;
}
