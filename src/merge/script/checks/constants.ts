/** One side makes a variable `const`, as a linter asks, and the other assigns to it. */
import { bindingOf, declarationOf, isAssigned, referenceAt } from "../../../syntax/meaning/scopes";
import type { Reference } from "../../../syntax/meaning/scopes";
import type { Fault } from "../../../syntax/parsed";
import { isUntouched } from "../../../syntax/tree/code";
import { walk, type Node } from "../../../syntax/tree/node";
import type { Version } from "./undefined-names";

/** `statements` are those of the result that are not in both sides. */
export function assignedConstants(statements: readonly Node[], sides: readonly Version[]): Fault[] {
  const found = assignmentsToConstants(statements);
  if (found.length === 0) return [];
  const roots = sides.map(({ root }) => root());
  if (roots.includes(undefined)) return [];
  const known = roots.flatMap((root) => assignmentsToConstants(root!.children));
  return found
    .filter(({ name }) => !known.some((old) => old.name === name))
    .map(({ name, node, declaration }) => ({
      message: `\`${name}\` is a constant, but is assigned to`,
      spans: [declaration, node],
    }));
}

function assignmentsToConstants(
  statements: readonly Node[],
): (Reference & { declaration: Node })[] {
  const found: (Reference & { declaration: Node })[] = [];
  for (const statement of statements) {
    walk(statement, (node) => {
      if (isUntouched(node)) return false;
      const use = node.type === "Identifier" && isAssigned(node) ? referenceAt(node) : undefined;
      const binding = use && bindingOf(use, node);
      if (binding && declarationOf(binding).parent!.data.kind === "const")
        found.push({ ...use, declaration: binding.node });
      return true;
    });
  }
  return found;
}
