import { LimitPassed } from "../../../syntax/limits";
import { firstLike, isSkippable } from "../../../syntax/tree/code";
import { oncePerNode, walk, type Node } from "../../../syntax/tree/node";
import { MOST_CHANGES } from "../../sequence";

/** Notes the statements that every version has, level by level, so that cost follows the change. */
export function markUntouched(roots: readonly Node[]): void {
  const { untouched, firsts } = roots[0]!.file;
  // A code that was spelled before now does not treat the untouched statements as the later ones will.
  firsts.clear();
  for (let level = roots.map(statementsIn); level.every(({ length }) => length > 0);) {
    const [first, ...others] = level.map((nodes) => new Set(nodes.map(({ text }) => text)));
    for (const text of first!) if (others.every((texts) => texts.has(text))) untouched.add(text);
    level = level.map((nodes) =>
      nodes
        .filter(({ text }) => !untouched.has(text))
        .map(firstLike)
        .flatMap(statementsIn),
    );
  }
  if (roots[0]!.children.filter(({ text }) => !untouched.has(text)).length > MOST_CHANGES)
    throw new LimitPassed(`the sides change more than ${MOST_CHANGES} statements`);
}

/** The outermost ones below a node. */
export const statementsIn = oncePerNode((node): readonly Node[] => {
  const statements: Node[] = [];
  walk(node, (inner) => {
    if (inner === node || !isSkippable(inner)) return inner.outerType !== "JsonDocument";
    statements.push(inner);
    return false;
  });
  return statements;
});
