/** Changes to different parts of one node. */
import { chainRoot, declaredNames, keyName, nameOf } from "../../../syntax/meaning/names";
import { sameCode } from "../../../syntax/tree/code";
import { closest, isFunction, isString, type Node } from "../../../syntax/tree/node";
import { partsOf } from "../../../syntax/tree/parts";
import { changeAt, changesWithin, Depth, placeOf, writtenBy, type Change } from "../changes/change";
import { likeness } from "../changes/likeness";
import { lineUp, ownTextCode } from "../line-up";
import { clash, doubt, quote, type Edit, type NodeRule } from "./clash";

/** A part of a node that says what its other parts mean. */
interface Head {
  readonly types: RegExp;
  readonly head: string;
  readonly dependents: readonly string[];
  /** A change to a dependent clashes up to this depth. */
  readonly reach: Depth;
  /** For the reason: what the head is, and what depends on it. */
  readonly words: readonly [string, string];
  /** Default: any change to the head's value. */
  readonly changesMeaning?: (base: Node, one: Edit) => boolean;
  /** Default: every change to a dependent. */
  readonly relies?: (change: Change) => boolean;
}

const HEADS: readonly Head[] = [
  {
    types: /^(?:Call|New)Expression$/,
    head: "callee",
    dependents: ["arguments"],
    reach: Depth.contents,
    words: ["what is called", "its arguments"],
  },
  {
    types: /^TaggedTemplate/,
    head: "tag",
    dependents: ["quasi"],
    reach: Depth.value,
    words: ["the tag", "its template"],
  },
  {
    types: /^AssignmentExpression$/,
    head: "left",
    dependents: ["right"],
    reach: Depth.contents,
    words: ["what is assigned to", "the value"],
  },
  {
    types: /^(?:Import|ExportNamed)Declaration$/,
    head: "source",
    dependents: ["specifiers"],
    reach: Depth.value,
    words: ["the module", "the names taken from it"],
    changesMeaning: takesFromElsewhere,
  },
  {
    types: /^VariableDeclarator$/,
    head: "id",
    dependents: ["init"],
    reach: Depth.value,
    words: ["the names declared", "their value"],
    changesMeaning: (base, one) => declaredNames(base).join() !== declaredNames(one.node).join(),
  },
  {
    types: /^(?:IfStatement|ConditionalExpression|(?:Do)?WhileStatement)$/,
    head: "test",
    dependents: ["consequent", "alternate", "body", ""],
    reach: Depth.body,
    words: ["the sense of a condition", "what it guards"],
    changesMeaning: turnsCondition,
  },
  {
    types: /^VariableDeclarator$/,
    head: "id",
    dependents: ["init"],
    reach: Depth.contents,
    words: ["a variable's type", "its value"],
    changesMeaning: replacesType,
  },
  {
    types: /^VariableDeclarator$/,
    head: "id",
    dependents: ["init"],
    reach: Depth.value,
    words: ["a variable's type", "the kind of its value"],
    changesMeaning: (base, { node }) => !typeOf(base) && !!typeOf(node),
    relies: changesKindOfValue,
  },
  {
    types: /^JSXElement$/,
    head: "openingElement",
    dependents: ["children"],
    reach: Depth.body,
    words: ["an element to set its HTML", "what it holds"],
    changesMeaning: (base, { node }) => !setsHtml(base) && setsHtml(node),
  },
  {
    types: /^Class(?:Declaration|Expression)$/,
    head: "superClass",
    dependents: ["body"],
    reach: Depth.body,
    words: ["the parent class", "what is passed to it or overridden"],
    relies: isAboutParentClass,
  },
  {
    types: /^SwitchStatement$/,
    head: "discriminant",
    dependents: ["cases"],
    reach: Depth.value,
    words: ["what a switch tests", "its cases"],
  },
  {
    types: /^For(?:In|Of)Statement$/,
    head: "right",
    dependents: ["left", "body"],
    reach: Depth.body,
    words: ["what a loop runs over", "its body"],
    changesMeaning: (base, one) => likeness(base.child("right")!, one.node.child("right")!) < 0.5,
  },
  {
    types: /^ForStatement$/,
    head: "test",
    dependents: ["init", "update"],
    reach: Depth.value,
    words: ["where a loop ends", "how it counts"],
  },
  {
    types: /^ForStatement$/,
    head: "init",
    dependents: ["update", "body"],
    reach: Depth.value,
    words: ["where a loop starts", "what it does"],
    // Not `var` to `let`.
    changesMeaning: (base, one) =>
      !!base.child("init")?.children.some((part) => one.depthOf(part) === Depth.value),
  },
  {
    types: /Function/,
    head: "params",
    dependents: ["body"],
    reach: Depth.body,
    words: ["the order of the parameters", "the body"],
    changesMeaning: reordersParameters,
  },
  {
    types: /^JSXElement$/,
    head: "closingElement",
    dependents: ["children"],
    reach: Depth.contents,
    words: ["the tag", "what it holds"],
  },
  {
    types: /^JSXOpeningElement$/,
    head: "name",
    dependents: ["attributes"],
    reach: Depth.body,
    words: ["the tag", "its attributes"],
  },
];

export const headAndDependent: NodeRule = (base, one, other) => {
  for (const { types, head, dependents, reach, words, changesMeaning, relies } of HEADS) {
    if (!types.test(base.type)) continue;
    const isChanged = changesMeaning
      ? changesMeaning(base, one) && !(changesMeaning(base, other) && isAgreed(head, one, other))
      : depthIn(base, head, one, other) === Depth.value;
    const isReliedOn = (): boolean => !relies || changesWithin(other, base).some(relies);
    if (
      isChanged &&
      dependents.some((field) => depthIn(base, field, other, one) <= reach) &&
      isReliedOn()
    )
      return (head === "source" ? clash : doubt)(
        `${one.side} changed ${words[0]}; ${other.side} changed ${words[1]}`,
      );
  }
  return undefined;
};

const ONE_VALUE =
  /^(?:Binary|Logical|Unary|Update|Member|Sequence|Assignment)Expression$|^TS(?:TypeReference|QualifiedName|IndexedAccessType|ConditionalType|TypeOperator)$/;

/** `i < n` becomes `i <= n` and `i < n + 1`: two edits to one value are often one fix made twice. */
export const oneExpression: NodeRule = (base, one, other) => {
  if (!ONE_VALUE.test(base.type)) return undefined;
  const fields = ["", ...partsOf(base).map(({ field }) => field)];
  const changedBy = (edit: Edit, rival: Edit): string[] =>
    fields.filter((field) => depthIn(base, field, edit, rival) === Depth.value);
  const theirs = changedBy(other, one);
  const differ = changedBy(one, other).some((field) => theirs.some((their) => their !== field));
  return differ ? doubt(`both sides changed the value of ${quote(base)}`) : undefined;
};

function partIn(node: Node, field: string): Node | undefined {
  return partsOf(node).find((part) => part.field === field);
}

function isAgreed(field: string, one: Edit, other: Edit): boolean {
  return sameCode(partIn(one.node, field), partIn(other.node, field));
}

/** Of a side's change to a part, unless both made it. The empty field is the node's own text. */
function depthIn(base: Node, field: string, one: Edit, other: Edit): Depth {
  if (field === "") {
    const differs = lineUp([one.node, other.node]).between.some(
      ([own, their]) => ownTextCode(one.node, own!) !== ownTextCode(other.node, their!),
    );
    return differs && changeAt(one, base, "update") ? Depth.value : Depth.none;
  }
  const part = partIn(base, field);
  return part && !isAgreed(field, one, other) ? one.depthOf(part) : Depth.none;
}

/** Adding `.js` to a path names the same module. */
function takesFromElsewhere(base: Node, { node }: Edit): boolean {
  const origin = (one: Node): string =>
    [
      nameOf(one.child("source"))?.replace(/(?:\/index)?\.[cm]?[jt]sx?$/, ""),
      one.data.importKind,
      one.data.exportKind,
    ].join();
  return origin(base) !== origin(node);
}

/** A condition keeps its sense if it gains or loses an operand, or has one spelled another way. */
function turnsCondition(base: Node, one: Edit): boolean {
  const test = base.child("test")!;
  const negates = ({ type, data }: Node): boolean =>
    type === "UnaryExpression" && data.operator === "!";
  const sense = ({ data }: Node): string => String(data.operator).replace(/(?<==|!)==$/, "=");
  const turns = (change: Change): boolean => {
    if (change.kind === "insert" || change.kind === "delete") return false;
    const { before, after } = change;
    const gainsOperand = [before, after].some(({ type }) => type === "LogicalExpression");
    if (change.kind === "wrap") return negates(before) !== negates(after) && !gainsOperand;
    const asksAnother = before.field === "property" || isString(before);
    return (
      change.kind === "move" ||
      asksAnother ||
      before.type !== after.type ||
      sense(before) !== sense(after)
    );
  };
  const isReplaced =
    one.depthOf(test) === Depth.value &&
    !changeAt(one, test, "wrap") &&
    likeness(test, one.node.child("test")!) < 0.3;
  return isReplaced || changesWithin(one, test).some(turns);
}

function replacesType(base: Node, { node }: Edit): boolean {
  const [before, after] = [base, node].map(typeOf);
  return !!before && !!after && !sameCode(before, after);
}

function typeOf(declarator: Node): Node | undefined {
  return declarator.child("id")!.child("typeAnnotation");
}

function changesKindOfValue(change: Change): boolean {
  if (change.kind === "insert" || change.kind === "delete" || change.before.field !== "init")
    return false;
  const { before, after } = change;
  return before.type !== after.type || typeof before.data.value !== typeof after.data.value;
}

function setsHtml(element: Node): boolean {
  return element.children[0]!.children.some((one) => keyName(one) === "dangerouslySetInnerHTML");
}

function isAboutParentClass(change: Change): boolean {
  const call = closest(placeOf(change), ({ type }) => type === "CallExpression");
  return chainRoot(call)?.type === "Super" || writtenBy(change)?.data.override === true;
}

function reordersParameters(base: Node, one: Edit): boolean {
  return (
    isFunction(base) && base.all("params").some((parameter) => changeAt(one, parameter, "move"))
  );
}
