import { assignedName, declaredNames, nameOf, requiredModule } from "../../../syntax/meaning/names";
import type { Node } from "../../../syntax/tree/node";
import { placementOf } from "./declarations";
import { isStatement, type Identity, type RoleKind } from "./role";

/** `"use strict"` and its like. Any two others, such as `"use client"` and `"use server"`, are rivals. */
export const directives: RoleKind = {
  rule: "declarations",
  rank: -2,
  identify: ({ data }) =>
    typeof data.directive === "string"
      ? { name: "use", variant: [data.directive === "use strict"], placement: "anywhere" }
      : undefined,
};

/** What the tools that sort imports put together: parents, siblings, aliases, built-ins, packages. */
function classOfModule(name: string): string {
  return /^(?:\.\.|\.|[@~]\/|[#$]|node:)/.exec(name)?.[0] ?? "";
}

export const imports: RoleKind = {
  rule: "imports",
  rank: -1,
  isGrouped: true,
  classOf: classOfModule,
  identify(node) {
    switch (node.type) {
      case "ImportSpecifier":
      case "TSImportEqualsDeclaration":
        return {
          name: nameOf(node.children[0])!,
          variant: declaredNames(node),
          placement: "anywhere",
        };
      case "ImportDeclaration":
        return importFrom(node);
      case "VariableDeclarator":
        return required(node);
      case "VariableDeclaration":
        return node.children.length === 1 ? required(node.children[0]!) : undefined;
      default:
        return undefined;
    }
  },
};

/** An import that binds nothing is there for its effect. */
function importFrom(node: Node): Identity {
  const specifiers = node.all("specifiers");
  const outsideBraces = specifiers.filter(({ type }) => type !== "ImportSpecifier");
  return {
    name: nameOf(node.child("source"))!,
    variant: [node.data.importKind, specifiers.length > 0, ...outsideBraces.flatMap(declaredNames)],
    placement: specifiers.length > 0 ? "anywhere" : "step",
    pools: true,
  };
}

function required(declarator: Node): Identity | undefined {
  const source = requiredModule(declarator.child("init"));
  if (source === undefined) return undefined;
  const name = nameOf(declarator.child("id"));
  return { name: name ?? source, variant: [!name], placement: "among-names", pools: !name };
}

/** Re-exports, export lists and CommonJS exports. An exported declaration is a declaration. */
export const exportedNames: RoleKind = {
  rule: "exports",
  classOf: classOfModule,
  identify(node) {
    const { type, data } = node;
    if (type === "ExportSpecifier")
      return { name: nameOf(node.children.at(-1))!, placement: "anywhere" };
    if (!isStatement(node)) return undefined;
    if (type === "ExportAllDeclaration" || type === "ExportNamedDeclaration") {
      const variant = [type, data.exportKind, nameOf(node.child("exported"))];
      return {
        name: nameOf(node.child("source")) ?? "",
        variant,
        placement: "anywhere",
        pools: true,
      };
    }
    if (type === "ExportDefaultDeclaration")
      return { name: "default", placement: placementOf(node) };
    const [, name] = /^exports\.([^.]+)$/.exec(assignedName(node) ?? "") ?? [];
    return name === undefined ? undefined : { name, placement: placementOf(node) };
  },
};
