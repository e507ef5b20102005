import { child, keyName, nameOf } from "../../../syntax/node";
import type { NameRule } from "./name";

/** The members of classes and interfaces, and of enums whose values do not depend on their order. */
export const members: NameRule = {
  id: "members",
  nameOf(node, list) {
    if (node.type === "TSEnumMember") {
      return typeof child(node, "initializer")?.value === "string"
        ? { key: nameOf(child(node, "id"))!, movable: true }
        : undefined;
    }
    const name = /^(?:ClassBody\.body|TSInterfaceBody\.body|TSTypeLiteral\.members)$/.test(list.id)
      ? keyName(node)
      : undefined;
    if (name === undefined) return undefined;
    const key =
      name +
      (node.static ? " static" : "") +
      (node.kind === "get" || node.kind === "set" ? ` ${node.kind}` : "");
    // The fields of a class are set in order, and one may read another.
    return {
      key,
      movable: node.type !== "PropertyDefinition",
      renamable: node.type === "MethodDefinition",
    };
  },
};
