/** A move is not a deletion: finds where the code that left one place has turned up. */
import { append, groupBy } from "../../../multimap";
import { keyName } from "../../../syntax/meaning/names";
import { codeOf, sameCode } from "../../../syntax/tree/code";
import { closest, walk, type Node } from "../../../syntax/tree/node";
import { isList } from "../../../syntax/tree/parts";
import { isStatement } from "../roles/role";
import { writtenBy, type Change } from "./change";
import { likeness, wordsIn, wordsOf } from "./likeness";
import { copyIn } from "./wraps";

const ALIKE = 0.7;
/** Code with fewer words, such as `done();`, is known again only if the file had it once. */
const DISTINCTIVE = 6;
const MOST_CANDIDATES = 200;
const LONG_CODE = 1000;

/** `edited` has each node of the base whose place now holds other code, with that code. */
export function findMoves(changes: readonly Change[], edited: ReadonlyMap<Node, Node>): Change[] {
  let written: Map<string | undefined, Node[]> | undefined;
  const insertions = groupBy(changes, (change) =>
    change.kind === "insert" && holdsStatement(change.after) ? change.into.parent : undefined,
  );
  const inserted = new Set(changes.map(writtenBy));
  const settled = changes.map((change): Change => {
    if (change.kind !== "delete" || !isItem(change.before)) return change;
    const { before } = change;
    for (const wrapper of isStatement(before) ? (insertions.get(before.parent) ?? []) : []) {
      const after = writtenBy(wrapper)!;
      const core = copyIn(after, before);
      // As an `else`, it shares its work with the new branch above it.
      if (core && core.field !== "alternate" && isDistinct(before))
        return { kind: "wrap", before, after, cores: { before, after: core } };
    }
    written ??= itemsWritten(changes);
    const candidates = written.get(firstWord(before)) ?? [];
    // A key that left one object and joined another is the same key, whatever its value.
    const isNamesake = (after: Node): boolean =>
      inserted.has(after) && keyName(before) !== undefined && keyName(after) === keyName(before);
    const after = destinationOf(before, candidates) ?? candidates.find(isNamesake);
    return after ? { kind: "move", before, after, inList: false } : change;
  });
  return [...settled, ...swaps(edited), ...hiddenByEdits(settled, edited)];
}

/**
 * A statement that took the place of a similar one, or left its own to one, looks like an edit there.
 * Its code then stands in an edit at one end of the move, and in an insertion or a deletion at the other.
 */
function hiddenByEdits(changes: readonly Change[], edited: ReadonlyMap<Node, Node>): Change[] {
  const statements = [...edited].filter(
    ([before]) => before.parent && !isList(before) && isStatement(before) && isItem(before),
  );
  if (statements.length === 0) return [];
  const inserted = groupBy(
    changes.flatMap((one) => (one.kind === "insert" ? one.after : [])),
    codeOf,
  );
  const deleted = groupBy(
    changes.flatMap((one) => (one.kind === "delete" ? one.before : [])),
    codeOf,
  );
  const move = (before: Node | undefined, after: Node | undefined): Change[] =>
    before && after && isDistinct(before) ? [{ kind: "move", before, after, inList: false }] : [];
  return statements.flatMap(([before, after]): Change[] => {
    const moves = [
      ...move(before, inserted.get(codeOf(before))?.[0]),
      ...move(deleted.get(codeOf(after))?.[0], after),
    ];
    return moves.length > 0 ? [...moves, { kind: "insert", into: before.parent!, after }] : [];
  });
}

function holdsStatement(node: Node): boolean {
  return /.\u0001\w+(?:Statement|Declaration) /s.test(codeOf(node));
}

function isItem({ parent, field }: Node): boolean {
  const isPositional = field === "arguments" || field === "params";
  return !isPositional && Array.isArray(parent!.data[field]);
}

/** A key's name, a declared name or a callee: what a move is least likely to change. */
function firstWord(node: Node): string | undefined {
  return wordsOf(node.text.slice(0, 200))[0];
}

function itemsWritten(changes: readonly Change[]): Map<string | undefined, Node[]> {
  const items = new Map<string | undefined, Node[]>();
  for (const node of new Set(changes.flatMap((change) => writtenBy(change) ?? []))) {
    walk(node, (inner) => {
      if (isItem(inner)) append(items, firstWord(inner), inner);
    });
  }
  return items;
}

function isDistinct(node: Node): boolean {
  const [{ text }, words] = [node.file, wordsIn(node)];
  if (words.length >= DISTINCTIVE) return true;
  const statement = closest(node, ({ parent }) => !parent?.parent)!;
  const within = statement === node ? text : statement.text;
  return words.length > 0 && within.indexOf(node.text) === within.lastIndexOf(node.text);
}

function destinationOf(before: Node, candidates: readonly Node[]): Node | undefined {
  const found =
    candidates.find((after) => sameCode(before, after)) ??
    candidates.slice(0, MOST_CANDIDATES).find((after) => likeness(before, after) >= ALIKE);
  return found && isDistinct(before) ? found : undefined;
}

/** Two branches or values that changed places look like two edits, until their code is compared. */
function swaps(edited: ReadonlyMap<Node, Node>): Change[] {
  const compound = [...edited].filter(([before]) => !isList(before) && before.children.length > 0);
  // To look up a long code reads all of it, and so again for each edited node around it.
  const keyOf = (node: Node): string | number =>
    codeOf(node).length > LONG_CODE ? codeOf(node).length : codeOf(node);
  const places = groupBy(
    compound.map(([, after]) => after),
    keyOf,
  );
  return compound.flatMap(([before]): Change[] => {
    const after = places.get(keyOf(before))?.find((place) => sameCode(before, place));
    return after ? [{ kind: "move", before, after, inList: false }] : [];
  });
}
