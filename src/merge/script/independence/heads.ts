/** The parts of a node that say what its other parts mean, as a callee does for its arguments. */
import { exitsOf } from "../../../syntax/meaning/flow";
import { chainRoot, declaredNames, keyName, nameOf } from "../../../syntax/meaning/names";
import { sameCode } from "../../../syntax/tree/code";
import { closest, isFunction, isString, type Node } from "../../../syntax/tree/node";
import type { StopRule } from "../../stop-rules";
import { changeAt, changesWithin, Depth, placeOf, writtenBy, type Change } from "../changes/change";
import { likeness } from "../changes/likeness";
import { isSkipped } from "../roles/tests";
import type { Edit } from "./clash";
import { returnedBy } from "./definitions";

export interface Head {
  readonly id: StopRule;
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
  readonly relies?: (change: Change, base: Node) => boolean;
}

export const HEADS: readonly Head[] = [
  {
    id: "callee",
    types: /^(?:Call|New)Expression$/,
    head: "callee",
    dependents: ["arguments"],
    reach: Depth.contents,
    words: ["what is called", "its arguments"],
  },
  {
    id: "skipped-test",
    types: /^CallExpression$/,
    head: "callee",
    dependents: ["arguments"],
    reach: Depth.body,
    words: ["a test to be skipped", "the test, maybe to mend it"],
    changesMeaning: (base, { node }) => !isSkipped(base) && isSkipped(node),
  },
  {
    id: "template-tag",
    types: /^TaggedTemplate/,
    head: "tag",
    dependents: ["quasi"],
    reach: Depth.value,
    words: ["the tag", "its template"],
  },
  {
    id: "assignment-target",
    types: /^AssignmentExpression$/,
    head: "left",
    dependents: ["right"],
    reach: Depth.contents,
    words: ["what is assigned to", "the value"],
  },
  {
    id: "import-source",
    types: /^(?:Import|ExportNamed)Declaration$/,
    head: "source",
    dependents: ["specifiers"],
    reach: Depth.value,
    words: ["the module", "the names taken from it"],
    changesMeaning: takesFromElsewhere,
  },
  {
    id: "declared-names",
    types: /^VariableDeclarator$/,
    head: "id",
    dependents: ["init"],
    reach: Depth.value,
    words: ["the names declared", "their value"],
    changesMeaning: (base, one) => declaredNames(base).join() !== declaredNames(one.node).join(),
  },
  {
    id: "condition",
    types: /^(?:IfStatement|ConditionalExpression|(?:Do)?WhileStatement)$/,
    head: "test",
    dependents: ["consequent", "alternate", "body", ""],
    reach: Depth.body,
    words: ["the sense of a condition", "what it guards"],
    changesMeaning: turnsCondition,
  },
  {
    id: "variable-type",
    types: /^VariableDeclarator$/,
    head: "id",
    dependents: ["init"],
    reach: Depth.contents,
    words: ["a variable's type", "its value"],
    changesMeaning: replacesType,
  },
  {
    id: "new-variable-type",
    types: /^VariableDeclarator$/,
    head: "id",
    dependents: ["init"],
    reach: Depth.value,
    words: ["a variable's type", "the kind of its value"],
    changesMeaning: (base, { node }) => !typeOf(base) && !!typeOf(node),
    relies: (change) => changesKindIn(change, /^init$/),
  },
  {
    id: "return-type",
    types: /Function/,
    head: "returnType",
    dependents: ["", "body"],
    reach: Depth.body,
    words: ["the type that a function returns", "the kind of its result"],
    changesMeaning: declares("returnType"),
    relies: changesKindOfResult,
  },
  {
    id: "type-arguments",
    types: /^(?:Call|New)Expression$/,
    head: "typeArguments",
    dependents: ["arguments"],
    reach: Depth.value,
    words: ["the type of a call", "the kind of an argument"],
    changesMeaning: declares("typeArguments"),
    relies: (change) => changesKindIn(change, /^arguments$/),
  },
  {
    id: "inner-html",
    types: /^JSXElement$/,
    head: "openingElement",
    dependents: ["children"],
    reach: Depth.body,
    words: ["an element to set its HTML", "what it holds"],
    changesMeaning: (base, { node }) => !setsHtml(base) && setsHtml(node),
  },
  {
    id: "parent-class",
    types: /^Class(?:Declaration|Expression)$/,
    head: "superClass",
    dependents: ["body"],
    reach: Depth.body,
    words: ["the parent class", "what is passed to it or overridden"],
    relies: isAboutParentClass,
  },
  {
    id: "switch-subject",
    types: /^SwitchStatement$/,
    head: "discriminant",
    dependents: ["cases"],
    reach: Depth.value,
    words: ["what a switch tests", "its cases"],
  },
  {
    id: "loop-subject",
    types: /^For(?:In|Of)Statement$/,
    head: "right",
    dependents: ["left", "body"],
    reach: Depth.body,
    words: ["what a loop runs over", "its body"],
    changesMeaning: (base, one) => likeness(base.child("right")!, one.node.child("right")!) < 0.5,
  },
  {
    id: "loop-end",
    types: /^ForStatement$/,
    head: "test",
    dependents: ["init", "update"],
    reach: Depth.value,
    words: ["where a loop ends", "how it counts"],
  },
  {
    id: "loop-start",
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
    id: "parameter-order",
    types: /Function/,
    head: "params",
    dependents: ["body"],
    reach: Depth.body,
    words: ["the order of the parameters", "the body"],
    changesMeaning: reordersParameters,
  },
  {
    id: "tag-and-children",
    types: /^JSXElement$/,
    head: "closingElement",
    dependents: ["children"],
    reach: Depth.contents,
    words: ["the tag", "what it holds"],
  },
  {
    id: "tag-and-attributes",
    types: /^JSXOpeningElement$/,
    head: "name",
    dependents: ["attributes"],
    reach: Depth.body,
    words: ["the tag", "its attributes"],
  },
];

/** With `node:` in front or `.js` at the end, it is the same module. */
function takesFromElsewhere(base: Node, { node }: Edit): boolean {
  const origin = (one: Node): string =>
    [
      nameOf(one.child("source"))?.replace(/^node:|(?:\/index)?\.[cm]?[jt]sx?$/g, ""),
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

/** Whether a side added or changed the type in a field. */
function declares(field: string): (base: Node, one: Edit) => boolean {
  return (base, { node }) => !!node.child(field) && !sameCode(base.child(field), node.child(field));
}

function changesKindOfResult(change: Change, callee: Node): boolean {
  if (change.kind === "update" && change.before === callee)
    return change.after.data.async !== callee.data.async;
  const [written, old] = [writtenBy(change), returnedBy(callee)];
  if (!written || closest(placeOf(change), isFunction) !== callee) return false;
  const results = old.includes(placeOf(change))
    ? [written]
    : exitsOf(written).flatMap(({ children }) => children);
  const isNew = (result: Node): boolean => !old.map(kindOf).includes(kindOf(result));
  return results.some((result) => result.type === "Literal" && isNew(result));
}

function kindOf({ type, data }: Node): string {
  return type === "Literal" ? typeof data.value : type;
}

function changesKindIn(change: Change, field: RegExp): boolean {
  if (change.kind === "insert" || change.kind === "delete" || !field.test(change.before.field))
    return false;
  return kindOf(change.before) !== kindOf(change.after);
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
