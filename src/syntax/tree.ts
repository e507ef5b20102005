import type { Span } from "../text/lines";
import { child, children, keyName, type Node } from "./node";
import type { Parsed } from "./parsed";

/** A node with its text. Unlike the node's own span, this one takes in its decorators. */
export interface Tree extends Span {
  readonly file: Parsed;
  readonly node: Node;
  readonly parent: Tree | undefined;
}

export function rootTree(file: Parsed): Tree {
  return { file, node: file.root, start: 0, end: file.text.length, parent: undefined };
}

export function subtree(parent: Tree, node: Node): Tree {
  const decorator = decoratorsOf(node)[0];
  const start =
    decorator && decorator.start >= parent.start && !isExport(parent.node)
      ? Math.min(decorator.start, node.start)
      : node.start;
  return { file: parent.file, node, start, end: node.end, parent };
}

function isExport(node: Node): boolean {
  return node.type === "ExportNamedDeclaration" || node.type === "ExportDefaultDeclaration";
}

/** Decorators that are written before `export` are taken to be the export's. */
export function decoratorsOf(node: Node): Node[] {
  if (!isExport(node)) return children(node, "decorators");
  return children(child(node, "declaration"), "decorators").filter(
    ({ start }) => start < node.start,
  );
}

export function textOf({ file, start, end }: Tree): string {
  return file.text.slice(start, end);
}

/** The keys of the properties that a tree lies in, outermost first. */
export function keyPath(tree: Tree): string[] {
  const keys: string[] = [];
  for (let at: Tree | undefined = tree; at; at = at.parent) {
    if (at.node.type === "Property") keys.unshift(keyName(at.node) ?? "");
  }
  return keys;
}
