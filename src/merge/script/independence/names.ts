/** What one side newly uses must still be there on the other side, and be what it was. */
import { definitionOf, selfOf, type MemberUse } from "../../../syntax/meaning/members";
import { keyName, nameOf } from "../../../syntax/meaning/names";
import {
  bindingOf,
  declarationOf,
  isAssigned,
  thisOwner,
  type Reference,
} from "../../../syntax/meaning/scopes";
import { wordIndex } from "../../../syntax/meaning/word-index";
import { sameCode } from "../../../syntax/tree/code";
import { closest, contains, isString, type Node } from "../../../syntax/tree/node";
import type { Changes } from "../changes/change";
import type { FarClash, FileRule } from "./clash";
import { differenceFor } from "./definitions";
import { writingsOf, type Writing } from "./new-uses";
import { replacedChains, retiredNames } from "./retired";
import { changeOfSurroundings } from "./surroundings";

export const definitionAndNewUse: FileRule = (one, other) => {
  const retired = retiredNames(other);
  const replaced = replacedChains(other);
  const touched = touchedText(other);
  return writingsOf(one, other).flatMap((writing) => {
    const report = (node: Node, name: string, did: string | undefined): FarClash[] =>
      did === undefined
        ? []
        : [
            {
              reason: `${other.side} ${did.replace("%", () => `\`${name}\``)}; ${one.side} uses it`,
              nodes: { [one.side]: node },
            },
          ];
    const ifReplaced = ({ node }: MemberUse): FarClash[] =>
      report(node, node.text, replaced.has(nameOf(node)) ? "replaced every %" : undefined);
    const ifRetired = (name: string): string | undefined =>
      retired.has(name) ? "removed %" : undefined;
    return [
      ...writing.references.flatMap((reference) =>
        reference.name === "arguments"
          ? report(reference.node, reference.name, changeOfThis(reference.node, writing, other))
          : touched(reference.name)
            ? report(
                reference.node,
                reference.name,
                changeOfName(reference, writing, one, other) ??
                  changeOfSurroundings(reference, writing),
              )
            : [],
      ),
      ...writing.members.flatMap(ifReplaced),
      ...writing.members.flatMap((use) =>
        touched(use.name)
          ? report(use.node, use.name, ifRetired(use.name) ?? changeOfMember(use, writing))
          : [],
      ),
      ...writing.others.flatMap((node) =>
        isString(node)
          ? report(node, nameOf(node)!, ifRetired(`"${nameOf(node)}"`))
          : report(node, node.text, changeOfThis(node, writing, other)),
      ),
    ];
  });
};

/** Whether a name occurs in a top-level statement that a side changed. No other can have a new meaning. */
function touchedText({ root, origin }: Changes): (name: string) => boolean {
  const [base, own] = [origin(root)!, root].map(({ children }) => children.map(({ text }) => text));
  const [old, now] = [new Set(base), new Set(own)];
  const changed = [
    ...base!.filter((text) => !now.has(text)),
    ...own!.filter((text) => !old.has(text)),
  ];
  const changedWith = wordIndex(changed, (text) => text);
  return (name) => changedWith(name).length > 0;
}

/** What the other side did to a name, with `%` for the name. */
function changeOfName(
  reference: Reference,
  { written, inBase, inOther }: Writing,
  one: Changes,
  other: Changes,
): string | undefined {
  const own = bindingOf(reference, reference.node);
  if (own && contains(written, own.scope) && own.scope.parent) return undefined;
  const [old, their] = [bindingOf(reference, inBase), bindingOf(reference, inOther)];
  const [ownScope, theirScope] = [own && one.origin(own.scope), their && other.origin(their.scope)];
  const isSameScope = their ? theirScope !== undefined && theirScope === old?.scope : !old;
  if (isSameScope) {
    const isSameName = own && old && their && ownScope === old.scope;
    return isSameName
      ? differenceFor(reference.node, {
          base: declarationOf(old),
          own: declarationOf(own),
          other: declarationOf(their),
        })
      : undefined;
  }
  if (own && their && ownScope === theirScope) {
    // Both added `let count = 0`, each for a count of its own.
    const assigns = ({ name, node }: Reference): boolean =>
      name === reference.name && isAssigned(node);
    const isShared =
      !old &&
      assigns(reference) &&
      writingsOf(other, one).some(({ references }) => references.some(assigns));
    return isShared ? "added % too, and assigns to it" : undefined;
  }
  if (!own && !their) return undefined;
  const isOwnInner =
    ownScope &&
    ownScope !== old?.scope &&
    (!their || (theirScope && contains(theirScope, ownScope)));
  if (isOwnInner) return undefined;
  if (!their)
    return bindingOf({ ...reference, needsValue: false }, inOther) ? "made % a type" : "removed %";
  return !old || !theirScope || contains(old.scope, theirScope)
    ? "declared another %"
    : "removed %";
}

function changeOfMember(use: MemberUse, { inBase, inOther }: Writing): string | undefined {
  const { name, node } = use;
  const [old, own, their] = [inBase, node, inOther].map((from) => definitionOf(use, from));
  if (old && own)
    return their ? differenceFor(node, { base: old, own, other: their }) : "removed %";
  const holder = nameOf(use.object) ?? "";
  return isTakenFromRest(holder, name, inOther) && !isTakenFromRest(holder, name, node)
    ? "took % out of the rest"
    : undefined;
}

/** After `const { a, ...rest } = b`, `rest` has no `a`. */
function isTakenFromRest(object: string, member: string, from: Node): boolean {
  const rest = bindingOf({ name: object, needsValue: true }, from)?.node;
  const pattern = rest?.parent?.type === "RestElement" ? rest.parent.parent! : undefined;
  return !!pattern && pattern.children.some((one) => keyName(one) === member);
}

function changeOfThis(
  node: Node,
  { written, inBase, inOther }: Writing,
  other: Changes,
): string | undefined {
  if (node.type === "Super") {
    const parentAt = (from: Node): Node | undefined =>
      closest(from, ({ type }) => /^Class(?!Body)/.test(type))?.child("superClass");
    return sameCode(parentAt(inBase), parentAt(inOther)) ||
      sameCode(parentAt(node), parentAt(inOther))
      ? undefined
      : "changed the class behind %";
  }
  const own = thisOwner(node);
  if (own && contains(written, own)) return undefined;
  const [old, their] = [thisOwner(inBase), thisOwner(inOther)];
  const isStaticAt = (from: Node): boolean => {
    const self = selfOf(from);
    return typeof self === "object" && self.isStatic;
  };
  const isSame =
    (their && other.origin(their)) === old &&
    !their === !old &&
    [inBase, node].some((from) => isStaticAt(from) === isStaticAt(inOther));
  return isSame ? undefined : "changed what % is";
}
