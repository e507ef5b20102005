/** The names and members that a side newly uses. */
import { memberUseAt, type MemberUse } from "../../../syntax/meaning/members";
import { keyName } from "../../../syntax/meaning/names";
import { referenceAt, type Reference } from "../../../syntax/meaning/scopes";
import { codeOf, sameCode } from "../../../syntax/tree/code";
import { isString, walk, type Node } from "../../../syntax/tree/node";
import { isList } from "../../../syntax/tree/parts";
import { placeOf, writtenBy, type Change, type Changes } from "../changes/change";

/** Code that only one side wrote, with the place where it would stand in the other versions. */
export interface Writing {
  readonly change: Change;
  readonly written: Node;
  readonly inBase: Node;
  readonly inOther: Node;
  readonly references: readonly Reference[];
  readonly members: readonly MemberUse[];
  /** `this`, `super` and strings. */
  readonly others: readonly Node[];
}

const known = new WeakMap<Changes, readonly Writing[]>();

export function writingsOf(one: Changes, other: Changes): readonly Writing[] {
  if (!known.has(one)) known.set(one, findWritings(one, other));
  return known.get(one)!;
}

function findWritings(one: Changes, other: Changes): Writing[] {
  const theirs = new Set(other.all.flatMap((change) => writtenBy(change) ?? []).map(codeOf));
  const seen = new Set<Node>();
  return one.all.flatMap((change): Writing[] => {
    const place = placeOf(change);
    // With other arguments, a call uses its callee anew.
    const isNewCall =
      change.kind !== "update" && change.kind !== "wrap" && place.field === "arguments";
    const callee = isNewCall ? one.counterpart(place.parent!)?.child("callee") : undefined;
    return [writtenBy(change), callee].flatMap((written) => writingOf(change, written));
  });

  function writingOf(change: Change, written: Node | undefined): Writing[] {
    const place = placeOf(change);
    if (!written || seen.has(written)) return [];
    seen.add(written);
    // A whole file is new where the base is empty JSON, and has nothing around it.
    const inBase = change.kind === "insert" && !isList(place) ? place : (place.parent ?? place);
    const inOther = other.counterpart(inBase);
    // Where the other side has no such place, the two clash there already.
    if (!inOther || sameCode(inOther, one.counterpart(inBase))) return [];
    if (theirs.has(codeOf(written)) && codeOf(inOther).includes(codeOf(written))) return [];
    const writing = {
      change,
      written,
      inBase,
      inOther,
      references: [] as Reference[],
      members: [] as MemberUse[],
      others: [] as Node[],
    };
    walk(written, (node) => {
      if (node !== written && isWrapped(node, one)) return false;
      const [reference, member] = [
        referenceAt(node),
        memberUseAt(node === written && node.field === "property" ? node.parent! : node),
      ];
      // What the other side replaced inside a new wrapper is not in the result.
      const old = change.kind === "wrap" ? one.origin(node) : undefined;
      const their = old && other.counterpart(old);
      if (reference && (!their || sameCode(old, their))) writing.references.push(reference);
      if (member && (!their || keyName(their) === keyName(old))) writing.members.push(member);
      if (node.type === "ThisExpression" || node.type === "Super" || isString(node))
        writing.others.push(node);
      return true;
    });
    return [writing];
  }
}

/** A statement or function that was only wrapped is not new. A name is: it is now used in another way. */
function isWrapped(node: Node, changes: Changes): boolean {
  return (
    /Statement$|Declaration$|Function|^JSXElement$/.test(node.type) &&
    changes.origin(node) !== undefined
  );
}

/** The call that a name or member is the callee of, or the element that it is the tag of. */
export function callOf(use: Node): Node | undefined {
  const isCalled = use.field === "callee" || use.parent?.type === "JSXOpeningElement";
  return isCalled ? use.parent : undefined;
}
