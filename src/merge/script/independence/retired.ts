/** What a side did away with wherever it stood, so that any new use of it is out of date. */
import { assignedName, keyName, mentions, nameOf } from "../../../syntax/meaning/names";
import { isString, type Node } from "../../../syntax/tree/node";
import { writtenBy, type Change, type Changes } from "../changes/change";

/** The members, keys and literal types that a side deleted or renamed. A literal type is in quotes. */
export function retiredNames({ all, root }: Changes): Set<string> {
  const gone = all.flatMap((change) => (isRemoval(change) ? change.before : []));
  const members = new Set(gone.flatMap((node) => memberNameOf(node) ?? []));
  const literals = gone.flatMap(({ type, children: [value] }) =>
    type === "TSLiteralType" && isString(value) ? nameOf(value)! : [],
  );
  const isWrittenAnew = (name: string): boolean =>
    all.some((change) => mentions(writtenBy(change)?.text ?? "", name));
  return new Set([
    ...[...members].filter((name) => !mentions(root.file.text, name)),
    ...literals.filter((name) => !isWrittenAnew(name)).map((name) => `"${name}"`),
  ]);
}

function isRemoval(change: Change): change is Extract<Change, { before: Node }> {
  return change.kind === "update"
    ? change.whole
    : change.kind === "delete" || change.kind === "move";
}

function memberNameOf(node: Node): string | undefined {
  const { field, parent } = node;
  if (/^(?:key|property)$/.test(field) || parent?.type === "TSEnumMember") return nameOf(node);
  const isMember = /^(?:body|members|properties)$/.test(field) && parent!.type !== "ObjectPattern";
  return isMember ? (keyName(node) ?? assignedName(node)?.split(".").at(-1)) : undefined;
}

/** The chains that a side replaced several times and left nowhere, as `React.render` by `ReactDOM.render`. */
export function replacedChains({ all, root }: Changes): Set<string | undefined> {
  const names = all.flatMap((change) => {
    if (change.kind !== "update" && change.kind !== "wrap") return [];
    const { before } = change;
    const isInChain = before.field === "object" || before.field === "property";
    return (
      nameOf(before.type === "MemberExpression" ? before : isInChain ? before.parent : undefined) ??
      []
    );
  });
  const repeated = new Set(names.filter((name, index) => names.indexOf(name) !== index));
  return new Set([...repeated].filter((name) => !mentions(root.file.text, name)));
}
