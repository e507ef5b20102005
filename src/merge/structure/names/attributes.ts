import { child, nameOf } from "../../../syntax/node";
import type { NameRule } from "./name";

export const attributes: NameRule = {
  id: "attributes",
  nameOf: (node) =>
    node.type === "JSXAttribute" ? { key: nameOf(child(node, "name"))!, movable: true } : undefined,
};
