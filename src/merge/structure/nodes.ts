import { isComplete, listSides, mapSides, winner, type Sides } from "../../conflict/sides";
import { isFunction } from "../../syntax/node";
import { partsOf, type Part } from "../../syntax/parts";
import { sameCode } from "../../syntax/same-code";
import { textOf, type Tree } from "../../syntax/tree";
import type { Context, StructureOptions } from "./context";
import { isEntangled } from "./entangled";
import { mergeLists } from "./lists";
import { conflict, decided, nodeOf, NO_TEXT, openSize, type Piece } from "./pieces";
import { isShifted } from "./shifted";
import { otherSide } from "./slots";
import { mergeGlue, mergeText } from "./text";

const LARGE_NODE = 50_000;

export function mergeTrees(roots: Sides<Tree>, options: StructureOptions): Piece[] {
  const context: Context = {
    ...options,
    mergeNodes: (trees) => mergeNodes(trees, context),
    mergeAdded(ours, theirs) {
      const parts = { base: [], ours: partsOf(ours), theirs: partsOf(theirs) };
      const pieces = isComplete<Part[]>(parts) ? mergeParts(parts, context) : undefined;
      return pieces && openSize(pieces) === 0 ? pieces : undefined;
    },
  };
  return mergeNodes(roots, context);
}

/** Tries the finest way first, so that a side's formatting is lost only where the other side edited. */
function mergeNodes(trees: Sides<Tree>, context: Context): Piece[] {
  const texts = mapSides(trees, textOf);
  const changed = winner(texts);
  if (changed) return [nodeOf([trees[changed]], [decided(texts, texts[changed])])];

  const byParts = takeApart(trees, context) ?? asUnions(trees, context);
  if (byParts && openSize(byParts) === 0) return byParts;
  const edited = winner(trees, sameCode);
  if (edited) {
    const rule = sameCode(trees[edited], trees[otherSide(edited)]) ? "same-change" : "reformat";
    return [nodeOf([trees[edited]], [decided(texts, texts[edited], rule)])];
  }
  // Lines are slow on a large node, and have nothing to add there: what Git merged, its parts did too.
  if (byParts && texts.base.length > LARGE_NODE) return byParts;
  const byText = mergeText(texts, context.loose);
  if (openSize(byText) > 0) return byParts ?? byText;
  // Another diff may line the sides up where Git's could not, but that is luck and no reason.
  const isGits = context.byLines.includes(byText.map(({ merged }) => merged).join(""));
  if (isGits) return byText;
  return context.loose
    ? [decided(NO_TEXT, "", "tokens"), ...byText]
    : (byParts ?? [conflict(texts)]);
}

function takeApart(trees: Sides<Tree>, context: Context): Piece[] | undefined {
  const nodes = listSides(trees).map(({ node }) => node);
  const oneKind =
    nodes.every(({ type }) => type === trees.base.node.type) || nodes.every(isFunction);
  const parts = mapSides(trees, (tree) => (oneKind ? partsOf(tree) : undefined));
  const kind = winner(mapSides(trees, ({ node }) => node.type));
  if (!kind || !isComplete(parts)) return undefined;
  if (isShifted(trees.base, trees.ours) || isShifted(trees.base, trees.theirs)) return undefined;
  const entangled = isEntangled(trees, parts);
  if (entangled && !context.loose) return undefined;
  const pieces = mergeParts(parts, context);
  return [
    nodeOf(
      [trees[kind], ...listSides(trees)],
      entangled ? [decided(NO_TEXT, "", "tokens"), ...pieces] : pieces,
    ),
  ];
}

/** A type that both sides made a union of was a union of one. */
function asUnions(trees: Sides<Tree>, context: Context): Piece[] | undefined {
  const { base, ours, theirs } = mapSides(trees, (tree) =>
    tree.node.type === "TSUnionType" ? partsOf(tree)?.[1]?.list : undefined,
  );
  if (base || !ours || !theirs) return undefined;
  const { start, end } = trees.base;
  const single = {
    owner: trees.base,
    id: ours.id,
    start,
    end,
    inside: { start, end },
    trees: [trees.base],
  };
  const pieces = mergeLists({ base: single, ours, theirs }, context);
  return pieces && [nodeOf([trees.ours], pieces)];
}

function mergeParts(parts: Sides<readonly Part[]>, context: Context): Piece[] {
  const roles = parts.ours.map(({ role }) => role);
  for (const version of [parts.theirs, parts.base]) {
    version.forEach(({ role }, index) => {
      if (!roles.includes(role)) roles.splice(roles.indexOf(version[index - 1]!.role) + 1, 0, role);
    });
  }
  return roles.flatMap((role) =>
    mergePart(
      mapSides(parts, (all) => all.find((part) => part.role === role)),
      context,
    ),
  );
}

function mergePart(part: Sides<Part | undefined>, context: Context): Piece[] {
  const texts = mapSides(part, (one) => (one ? partText(one) : ""));
  const lead = (): Piece[] =>
    mergeGlue(
      mapSides(part, (one) => (one ?? part.ours)!.lead),
      context.loose,
    );
  const trees = mapSides(part, (one) => one?.tree);
  if (isComplete(trees)) return [...lead(), ...mergeNodes(trees, context)];
  const changed = winner(texts);
  if (changed) return [decided(texts, texts[changed])];
  if (part.ours?.list && part.theirs?.list) {
    const merged = mergeLists(
      { base: part.base?.list, ours: part.ours.list, theirs: part.theirs.list },
      context,
    );
    if (merged) return [...lead(), ...merged];
  } else if (isComplete(part) && !part.base.list) return lead();
  const edited = winner(part, (a, b) => (a && b ? samePart(a, b) : a === b));
  return [edited ? decided(texts, texts[edited], "reformat") : conflict(texts)];
}

function partText({ lead, tree, list }: Part): string {
  return lead + (tree ? textOf(tree) : (list?.owner.file.text.slice(list.start, list.end) ?? ""));
}

function samePart(a: Part, b: Part): boolean {
  if (a.list || b.list) return partText(a) === partText(b);
  const plain = ({ lead }: Part): string => lead.replace(/[\s;]/g, "");
  return plain(a) === plain(b) && (a.tree && b.tree ? sameCode(a.tree, b.tree) : a.tree === b.tree);
}
