import { child, nameOf } from "../../../syntax/node";
import { isStatementList, type NameRule } from "./name";

/** Re-exports, export lists and CommonJS exports. An exported declaration is a declaration. */
export const exportedNames: NameRule = {
  id: "exports",
  nameOf(node, list) {
    if (node.type === "ExportSpecifier")
      return { key: nameOf(child(node, "exported"))!, movable: true };
    if (!isStatementList(list)) return undefined;
    const source = nameOf(child(node, "source")) ?? "";
    if (node.type === "ExportAllDeclaration") return { key: `${source} *`, movable: true };
    if (node.type === "ExportNamedDeclaration" && !node.declaration) {
      return {
        key: `${source} ${String(node.exportKind ?? "value")}`,
        movable: true,
        renamable: true,
      };
    }
    const assignment = child(node, "expression");
    const target = assignment?.operator === "=" ? nameOf(child(assignment, "left")) : undefined;
    const [, name] = /^(?:module\.)?exports\.([^.]+)$/.exec(target ?? "") ?? [];
    return name === undefined ? undefined : { key: name, renamable: true };
  },
};
