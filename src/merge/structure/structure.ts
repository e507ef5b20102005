import { takeSide, type Hunk } from "../../conflict/hunks";
import { listSides, mapSides, type Sides } from "../../conflict/sides";
import { firstIndexFrom } from "../../sorted";
import { forEachChild, type Node } from "../../syntax/node";
import type { Parsed } from "../../syntax/parsed";
import { rootTree } from "../../syntax/tree";
import { newFaults } from "../verify";
import { lostNames } from "./bindings";
import type { StructureOptions } from "./context";
import { mergeTrees } from "./nodes";
import { openSize, spell, stretchesOf, type ExpectedNode, type Piece } from "./pieces";
import { hunksOf } from "./rows";
import { SIDES } from "./slots";

export interface Structured {
  readonly hunks: readonly Hunk[];
  readonly rules: readonly string[];
}

/**
 * Step 3. Merges the syntax trees, and checks the outcome before it is trusted. `undefined` if a
 * side does not parse, or a check fails.
 */
export function mergeStructure(
  texts: Sides<string>,
  parse: (text: string) => Parsed,
  options: StructureOptions,
): Structured | undefined {
  const sides = mapSides(texts, parse);
  if (listSides(sides).some(({ broken }) => broken)) return undefined;
  const attempt = (loose: boolean): Structured | undefined =>
    checked(mergeTrees(mapSides(sides, rootTree), { ...options, loose }), sides, parse);
  const safe = attempt(false);
  if (!options.loose || safe?.hunks.every(({ kind }) => kind === "clean")) return safe;
  return attempt(true) ?? safe;
}

function checked(
  pieces: readonly Piece[],
  sides: Sides<Parsed>,
  parse: (text: string) => Parsed,
): Structured | undefined {
  const clean = openSize(pieces) === 0;
  const isSound = (text: string): boolean =>
    newFaults(parse(text), (side) => sides[side]).length === 0;
  const spellings = (clean ? SIDES.slice(0, 1) : SIDES).map((side) => spell(pieces, side));
  if (!spellings.every(({ text, nodes }) => isSound(text) && hasNodes(parse(text).root, nodes)))
    return undefined;
  // A name that one choice brings back is for the user to weigh with that conflict.
  const [lost = [], lostToo = lost] = spellings.map(({ text }) =>
    sides.base.language === "json" ? [] : lostNames(parse(text), sides),
  );
  if (lost.some((name) => lostToo.includes(name))) return undefined;

  const stretches = stretchesOf(pieces);
  const named = [...new Set(stretches.flatMap(({ rule }) => rule ?? []))].sort();
  const rules = named.length > 0 ? named : ["neighbours"];
  if (clean) return { hunks: [{ kind: "clean", text: spellings[0]!.text }], rules };
  const hunks = hunksOf(stretches);
  return SIDES.every(
    (side) => isIntact(hunks, side, sides[side].text) && isSound(takeSide(hunks, side)),
  )
    ? { hunks, rules }
    : undefined;
}

/**
 * Spliced text can parse as something else than its pieces did: a statement runs into the next for
 * want of a semicolon, an operator binds tighter, a comment swallows code.
 */
function hasNodes(root: Node, expected: readonly ExpectedNode[]): boolean {
  const keyOf = ({ type, start, end }: ExpectedNode): string => `${type} ${start} ${end}`;
  const missing = new Set(expected.map(keyOf));
  const starts = expected.map(({ start }) => start).sort((a, b) => a - b);
  const visit = (node: Node): void => {
    const wanted = missing.delete(keyOf(node));
    if (
      countBetween(starts, node.start, node.end) > (wanted ? 1 : 0) ||
      node.type.startsWith("Export")
    )
      forEachChild(node, visit);
    else if (Array.isArray(node.decorators)) node.decorators.forEach(visit);
  };
  forEachChild(root, visit);
  return missing.size === 0;
}

function countBetween(sorted: readonly number[], from: number, to: number): number {
  return firstIndexFrom(sorted, to, Number) - firstIndexFrom(sorted, from, Number);
}

/** What a side has between the markers must be what it has in its file, but for separators. */
function isIntact(hunks: readonly Hunk[], side: "ours" | "theirs", text: string): boolean {
  const plain = (lines: string): string => lines.replace(/,(?=\r?\n|$)/g, "");
  const file = plain(text);
  let at = 0;
  return hunks.every(
    (hunk) => hunk.kind === "clean" || (at = file.indexOf(plain(hunk[side]), at)) >= 0,
  );
}
