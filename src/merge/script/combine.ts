/** The merge by syntax, from the three trees to a result that has been checked. docs/algorithm.md explains it. */
import type { Hunk } from "../../conflict/hunks";
import {
  isComplete,
  listSides,
  mapSides,
  SIDES,
  type Side,
  type Sides,
} from "../../conflict/sides";
import type { Language } from "../../syntax/language";
import type { Fault, Parsed } from "../../syntax/parsed";
import { codeOf } from "../../syntax/tree/code";
import { contains, type Node } from "../../syntax/tree/node";
import type { Combined, Declined, MergeInput } from "../merger";
import { objection, type Probe } from "../probe";
import type { MergeRule } from "../rules";
import { compare } from "./changes/compare";
import { strayDirective } from "./checks/directives";
import { usedTooEarly } from "./checks/early-use";
import { lostText } from "./checks/lost-text";
import { mixedModuleSystems } from "./checks/modules";
import type { FarClash } from "./independence/clash";
import { clashesInFile } from "./independence/independence";
import { hunksOf } from "./print/hunks";
import { indentOfFile } from "./print/indent";
import { mergeNode } from "./print/nodes";
import { isOpen, spell, type Open, type Piece } from "./print/pieces";
import { markUntouched } from "./changes/untouched";
import { rolesIn } from "./roles/roles";

/** What the merge needs of the file's language. */
export interface Reader {
  readonly language: Language;
  parse(text: string): Parsed;
  faultsIn(text: string): readonly Fault[];
}

/** `undefined` if a side does not parse, or the text cannot be spliced. */
export function combine(
  { path, texts, auto, probe }: MergeInput,
  reader: Reader,
): Combined | Declined | undefined {
  const roots = mapSides(texts, (text) => reader.parse(text).root);
  if (!isComplete(roots)) return undefined;
  markUntouched(listSides(roots));
  const roleOf = rolesIn(path);
  const changes = {
    ours: compare(roots.base, roots.ours, "ours", roleOf),
    theirs: compare(roots.base, roots.theirs, "theirs", roleOf),
  };
  const far = clashesInFile({ changes, probe });
  const isReordered = SIDES.some((side) =>
    changes[side].all.some(
      (change) => change.kind === "move" && change.before.parent === roots.base,
    ),
  );
  const objectionTo = (result: Node): string | undefined =>
    firstObjection(result, roots, reader, isReordered, probe);

  const attempt = (suggests: boolean): Combined | Declined | undefined => {
    const pieces = mergeNode(roots, {
      changes,
      roleOf,
      probe,
      suggests,
      indent: indentOfFile(texts),
      mergeNode,
    });
    const open = pieces.filter(isOpen);
    const standing = far.filter((clash) => !isInConflict(clash, open));
    const clash = standing.find(({ isDoubt }) => !(suggests && isDoubt));
    if (clash) return { remark: clash.reason, reasons: hunksOf(pieces) };
    return checked(pieces, roots, reader, objectionTo, standing.length > 0 ? ["tokens"] : []);
  };
  const safe = attempt(false);
  if (
    auto !== "all" ||
    (safe && "rules" in safe && safe.hunks.every(({ kind }) => kind === "clean"))
  )
    return safe;
  const suggested = attempt(true);
  return suggested && "rules" in suggested ? suggested : safe;
}

/** Such a clash is for the user to weigh with that conflict. */
function isInConflict({ nodes }: FarClash, open: readonly Open[]): boolean {
  return open.some(({ spans }) =>
    SIDES.some((side) => nodes[side] && spans[side] && contains(spans[side], nodes[side])),
  );
}

/** Step 4: the result is parsed again, once for each way to decide its conflicts. */
function checked(
  pieces: readonly Piece[],
  roots: Sides<Node>,
  reader: Reader,
  objectionTo: (result: Node) => string | undefined,
  more: MergeRule[],
): Combined | Declined | undefined {
  const hunks = hunksOf(pieces);
  const isClean = hunks.every(({ kind }) => kind === "clean");
  const objections: (string | undefined)[] = [];
  for (const side of isClean ? SIDES.slice(0, 1) : SIDES) {
    const { text, code } = spell(pieces, side);
    const { root } = reader.parse(text);
    // Spliced text can parse as something else than its pieces did: a statement runs into the next
    // for want of a semicolon, an operator binds tighter, a comment swallows code.
    if (!root || codeOf(root) !== code || !isIntact(hunks, side, roots[side].text))
      return isClean ? undefined : { reasons: hunks };
    objections.push(objectionTo(root));
  }
  // What only one choice brings about is for the user to weigh with that conflict.
  if (objections[0] !== undefined && objections[0] === objections.at(-1))
    return { remark: objections[0]!, reasons: hunks };
  const named = [...more, ...pieces.flatMap((piece) => (isOpen(piece) ? [] : (piece.rule ?? [])))];
  return { hunks, rules: named.length > 0 ? [...new Set(named)].sort() : ["neighbours"] };
}

function firstObjection(
  result: Node,
  roots: Sides<Node>,
  reader: Reader,
  isReordered: boolean,
  probe: Probe | undefined,
): string | undefined {
  const [fault] = reader.faultsIn(result.text);
  const broken = objection(
    probe,
    "broken-file",
    fault && `the two sides combine into a broken file (${fault.message})`,
  );
  if (broken) return broken;
  const texts = mapSides(roots, ({ text }) => text);
  const lost = (): string | undefined =>
    objection(probe, "lost-text", lostText(result.text, texts, reader.language));
  if (result.type !== "Program") return lost();
  const sides = [roots.ours, roots.theirs];
  return (
    objection(probe, "stray-directive", strayDirective(result.text, texts)) ??
    objection(probe, "mixed-modules", mixedModuleSystems(result, sides)) ??
    objection(probe, "used-too-early", usedTooEarly(result, sides, isReordered)) ??
    lost()
  );
}

/** What a side has between the markers must be what it has in its file, but for separators. */
function isIntact(hunks: readonly Hunk[], side: Side, text: string): boolean {
  const plain = (lines: string): string => lines.replace(/,(?=\r?\n|$)/g, "");
  const file = plain(text);
  let at = 0;
  return hunks.every(
    (hunk) => hunk.kind === "clean" || (at = file.indexOf(plain(hunk[side]), at)) >= 0,
  );
}
