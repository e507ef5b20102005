import type { NameRule } from "./name";

/** A member of a union is its own name. */
export const unions: NameRule = {
  id: "unions",
  nameOf(node, list) {
    if (list.id !== "TSUnionType.types") return undefined;
    const key = list.owner.file.text
      .slice(node.start, node.end)
      .replace(/\s+/g, " ")
      .replaceAll("'", '"');
    return { key, movable: true, renamable: node.type === "TSTypeLiteral" };
  },
};
