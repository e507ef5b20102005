/** Two entries of an array with one `id`, where each side has only one. */
import { keyName, nameOf } from "../../../syntax/meaning/names";
import type { Fault } from "../../../syntax/parsed";
import { isUntouched } from "../../../syntax/tree/code";
import { walk, type Node } from "../../../syntax/tree/node";
import { newRepeatedIds, type Table } from "../../repeated-ids";
import type { Version } from "./undefined-names";

export function repeatedIds(changed: readonly Node[], sides: readonly Version[]): Fault[] {
  const faults = newRepeatedIds(tablesIn(changed), () =>
    sides.flatMap(({ root }) => tablesIn(root()?.children ?? [])),
  );
  return faults.length > 0 && sides.every(({ root }) => root()) ? faults : [];
}

function tablesIn(statements: readonly Node[]): Table[] {
  const tables: Table[] = [];
  for (const statement of statements.filter(({ text }) => /\bid\b/.test(text)))
    walk(statement, (node) => {
      if (isUntouched(node)) return false;
      if (node.type === "ArrayExpression") tables.push(node.children.flatMap(entryOf));
      return true;
    });
  return tables;
}

/** A constant such as `Tool.Hoe` is an id too. A call such as `nextId()` gives a new one each time. */
function entryOf(item: Node): Table {
  const keys = item.type === "ObjectExpression" ? item.children : [];
  const value = keys.find((key) => keyName(key) === "id")?.child("value");
  const id = nameOf(value);
  return id === undefined || /^(?:|null|undefined)$/.test(id) ? [] : [{ id, span: value! }];
}
