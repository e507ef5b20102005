import { listSides, mapSides, type Side, type Sides } from "../../conflict/sides";
import { child, children, isFunction, type Node } from "../../syntax/node";
import type { Part } from "../../syntax/parts";
import { textOf, type Tree } from "../../syntax/tree";
import { otherSide, SIDES } from "./slots";

/** Whether what `side` did to a node changes the meaning of what the other side did to it. */
type Test = (trees: Sides<Tree>, side: Side) => boolean;

/**
 * Whether two edits to different parts of a node bear on each other, so that to combine them is
 * only a suggestion. Both sides have changed the node.
 */
export function isEntangled(trees: Sides<Tree>, parts: Sides<readonly Part[]>): boolean {
  if (isOneValue(trees.base.node) && editedParts(parts) > 1) return true;
  return SIDES.some((side) => TESTS.some((test) => test(trees, side)));
}

const TESTS: readonly Test[] = [
  wentElsewhere,
  changesCondition,
  editsLoopTwice,
  changesFallThrough,
  changesThis,
  changesImportKind,
];

/** Two sides that each mend `i < n`, or each double `5 * 1000`, must not both have their way. */
function isOneValue(node: Node): boolean {
  if (node.type === "MemberExpression") return child(node, "object")!.type !== "CallExpression";
  return /^(?:Binary|Unary|Update)Expression$/.test(node.type);
}

/** The operator is in a part's lead, and counts apart from its operand. */
function editedParts({ base, ours, theirs }: Sides<readonly Part[]>): number {
  const code = (part: Part | undefined): string => (part?.tree ? plain(textOf(part.tree)) : "");
  return base.reduce((count, part, index) => {
    const others = [ours[index], theirs[index]];
    if (others.some((other) => other?.lead.trim() !== part.lead.trim())) return count + 2;
    return count + (others.some((other) => code(other) !== code(part)) ? 1 : 0);
  }, 0);
}

function plain(text: string): string {
  return text.replace(/[\s;,]+/g, "").replaceAll("'", '"');
}

/** The text of some of the node's fields, in each version. */
function fieldsOf(trees: Sides<Tree>, ...fields: string[]): Sides<string> {
  return mapSides(trees, ({ node, file }) =>
    fields
      .map((field) =>
        plain(file.text.slice(child(node, field)?.start ?? 0, child(node, field)?.end ?? 0)),
      )
      .join(" "),
  );
}

/** The old node now stands somewhere else, as after a swap, and the other side's edit belongs there. */
function wentElsewhere(trees: Sides<Tree>, side: Side): boolean {
  const old = textOf(trees.base);
  const copiesOutside = ({ file, start, end }: Tree): number =>
    file.text.slice(0, start).split(old).length + file.text.slice(end).split(old).length;
  return (
    /^(?:Call|New)Expression$|^JSXElement$|^BlockStatement$/.test(trees.base.node.type) &&
    copiesOutside(trees[side]) > copiesOutside(trees.base)
  );
}

/** A condition that was negated, or changed along with its branches, may now mean the opposite. */
function changesCondition(trees: Sides<Tree>, side: Side): boolean {
  const [test, callee, branches] = [
    fieldsOf(trees, "test"),
    fieldsOf(trees, "callee"),
    fieldsOf(trees, "consequent", "alternate"),
  ];
  const isNegated = (texts: Sides<string>): boolean => {
    const [old, now] = [texts.base, texts[side]].map((text) => text.replace(/[!=()]|\.not\b/g, ""));
    const negations = (text: string): number => text.split(/!|\.not\b/).length;
    return old === now && negations(texts.base) !== negations(texts[side]);
  };
  const alone = (texts: Sides<string>): boolean =>
    texts[side] !== texts.base && texts[side] !== texts[otherSide(side)];
  return (
    (alone(callee) && isNegated(callee)) || (alone(test) && (isNegated(test) || alone(branches)))
  );
}

function editsLoopTwice(trees: Sides<Tree>): boolean {
  if (trees.base.node.type !== "ForStatement") return false;
  const heads = mapSides(fieldsOf(trees, "init", "test", "update"), (head) =>
    head.replace(/^(?:var|let)/, ""),
  );
  return new Set(listSides(heads)).size === 3;
}

/** A case that lost or gained its `break` decides whether the case after it runs. */
function changesFallThrough(trees: Sides<Tree>, side: Side): boolean {
  const cases = mapSides(trees, ({ node }) => children(node, "cases"));
  const leaves = (statement: Node | undefined): boolean =>
    statement?.type === "BlockStatement"
      ? leaves(children(statement, "body").at(-1))
      : /^(?:Break|Return|Throw|Continue)/.test(statement?.type ?? "");
  const falling = mapSides(
    cases,
    (all) =>
      all.filter(
        (one) =>
          children(one, "consequent").length > 0 && !leaves(children(one, "consequent").at(-1)),
      ).length,
  );
  return falling[side] !== falling.base && cases[otherSide(side)].length !== cases.base.length;
}

/** An arrow function and a static method have another `this`. */
function changesThis(trees: Sides<Tree>, side: Side): boolean {
  const kinds = mapSides(trees, ({ node }) =>
    isFunction(node) ? node.type === "ArrowFunctionExpression" : node.static,
  );
  const uses = (tree: Tree): number => textOf(tree).split(/\b(?:this|arguments)\b/).length;
  return kinds[side] !== kinds.base && uses(trees[otherSide(side)]) > uses(trees.base);
}

/** A name that the other side adds may be needed at run time. */
function changesImportKind(trees: Sides<Tree>, side: Side): boolean {
  const kinds = mapSides(trees, ({ node }) =>
    children(node, "specifiers").length > 0 ? (node.importKind ?? node.exportKind) : undefined,
  );
  return kinds[side] === "type" && kinds.base === "value" && kinds[otherSide(side)] === "value";
}
