/** Functions can be called above their declaration. Variables and classes have no value there yet. */
import { evaluatedWith } from "../../../syntax/meaning/flow";
import { memberOf } from "../../../syntax/meaning/members";
import { keyName, nameOf } from "../../../syntax/meaning/names";
import { bindingOf, declarationOf, referenceAt } from "../../../syntax/meaning/scopes";
import { isUntouched } from "../../../syntax/tree/code";
import { contains, isCall, isFunction, walk, type Node } from "../../../syntax/tree/node";
import { valueOf } from "../independence/definitions";

const CALLS_AT_ONCE =
  /^(?:map|flatMap|filter|forEach|reduce|find\w*|some|every|sort|toSorted|from)$/;

/** With `isReordered`, a side moved a top-level statement, so that even one that nobody edited may run too early. */
export function usedTooEarly(
  result: Node,
  sides: readonly Node[],
  isReordered: boolean,
): string | undefined {
  // Only in a block that is neither side's can the order be one that nobody wrote.
  const isMerged = ({ text }: Node): boolean => !sides.some(({ file }) => file.text.includes(text));
  const names = earlyUses(result, isMerged, isReordered);
  const old =
    names.length > 0 ? sides.flatMap((side) => earlyUses(side, () => true, isReordered)) : [];
  const name = names.find((one) => !old.includes(one))?.replace(/^var /, "");
  return name && `\`${name}\` would be used before it has its value`;
}

function earlyUses(
  program: Node,
  isWanted: (block: Node) => boolean,
  isReordered: boolean,
): string[] {
  const names: string[] = [];
  const changed = program.children.filter((statement) => isReordered || !isUntouched(statement));
  for (const statement of changed) {
    names.push(...unsetIn(statement));
    walk(statement, (node) => {
      if (isUntouched(node)) return false;
      if (node.type === "ClassBody" && isWanted(node)) names.push(...unsetFields(node));
      if (node.type !== "BlockStatement") return true;
      const isBlockWanted = isWanted(node);
      if (isBlockWanted) names.push(...node.children.flatMap(unsetIn));
      return isBlockWanted;
    });
  }
  return names;
}

/** The variables of its own block that a statement reads, itself or by what it calls, above their declaration. */
function unsetIn(statement: Node): string[] {
  const names: string[] = [];
  const running = new Set([statement]);
  for (const code of running) {
    for (const node of evaluatedWith(code)) {
      const calls = isCall(node) ? [node.children[0]!] : [];
      if (calls[0]?.type === "MemberExpression" && CALLS_AT_ONCE.test(keyName(calls[0]) ?? ""))
        calls.push(...node.all("arguments"));
      for (const callee of calls) for (const body of bodiesOf(callee)) running.add(body);
      const reference = referenceAt(node);
      const binding = reference?.needsValue ? bindingOf(reference, node) : undefined;
      if (
        !binding ||
        binding.node.start < statement.end ||
        !contains(statement.parent!, binding.node)
      )
        continue;
      const isInOwnBlock = binding.scope === statement.parent;
      if (
        isInOwnBlock &&
        /^(?:VariableDeclarator|ClassDeclaration|TSEnumDeclaration)$/.test(
          declarationOf(binding).type,
        )
      )
        // To read a `var` early gives `undefined`, which a side may count on. To read a `let` throws.
        names.push(
          (declarationOf(binding).parent!.data.kind === "var" ? "var " : "") + reference!.name,
        );
    }
  }
  return names;
}

/** What runs when a function or class is called. */
function bodiesOf(callee: Node): Node[] {
  const reference = referenceAt(callee);
  const binding = reference && bindingOf(reference, callee);
  const value = binding ? valueOf(declarationOf(binding)) : callee;
  if (isFunction(value)) return value!.all("body");
  const members = value?.type.startsWith("Class") ? value.child("body")!.children : [];
  return members.flatMap((member) =>
    member.data.kind === "constructor"
      ? member.child("value")!.all("body")
      : member.type === "PropertyDefinition"
        ? member.all("value")
        : [],
  );
}

/** The fields of a class are set from the top down. One may read another through a method or a getter. */
function unsetFields(body: Node): string[] {
  const className = nameOf(body.parent!.child("id"));
  return body.children.flatMap((field) => {
    const isStatic = field.data.static === true;
    const names: string[] = [];
    const running = new Set(field.type === "PropertyDefinition" ? field.all("value") : []);
    for (const code of running) {
      for (const node of evaluatedWith(code)) {
        const object = nameOf(node.child("object"));
        const isOwn =
          object === "this" || (isStatic && object !== undefined && object === className);
        const name = isOwn ? keyName(node) : undefined;
        const read = name && memberOf({ type: "ClassBody", isStatic }, name, node);
        if (!read) continue;
        if (read.type === "PropertyDefinition" && read.start > field.start) names.push(name);
        const value = read.child("value");
        const runs = isFunction(value) && (read.data.kind === "get" || node.field === "callee");
        if (runs) for (const inner of value!.all("body")) running.add(inner);
      }
    }
    return names;
  });
}
