/** Names that the usual readers of YAML need to be unique, or to lead somewhere. */
import { isMap, isScalar, isSeq, type Document, type Node, type YAMLMap } from "yaml";
import { groupBy } from "../../../multimap";
import type { Fault } from "../../../syntax/parsed";
import { stepsOfPointer } from "../../pointers";
import type { Table } from "../../repeated-ids";
import { keyName, spanOf, walk } from "./stream";

/** For the key of a sequence, the key that tells its items apart in Kubernetes. */
const UNIQUE_KEYS: ReadonlyMap<unknown, string> = new Map([
  ["env", "name"],
  ["containers", "name"],
  ["volumes", "name"],
]);

/** These list other jobs of a workflow, or other services of a Compose file. */
const SIBLING_LISTS: ReadonlyMap<unknown, string> = new Map([
  ["jobs", "needs"],
  ["services", "depends_on"],
]);

export function repeatedNames(documents: readonly Document.Parsed[]): Fault[] {
  const roots = documents.flatMap(({ contents }) => contents ?? []);
  const faults = repeated(roots, resourceOf);
  for (const root of roots)
    walk(root, (node, path) => {
      if (path.length === 2 && path[0] === "on" && isMap(node))
        faults.push(...opposedFilters(node));
      const key = UNIQUE_KEYS.get(path.at(-1));
      if (!key || !isSeq(node)) return;
      const labelOf = (item: Node): string | undefined => {
        const name = textAt(item, key);
        return name && `the ${key} ${name} in ${path.at(-1)}`;
      };
      faults.push(...repeated(node.items.filter(isMap), labelOf));
    });
  return faults;
}

/** Each sequence with the items that have an `id`, such as the steps of a job. */
export function tablesOf(documents: readonly Document.Parsed[]): Table[] {
  const tables: Table[] = [];
  const entryOf = (item: YAMLMap): Table => {
    const id: unknown = item.get("id", true);
    return isScalar(id) && (id.value ?? "") !== "" ? [{ id: keyName(id), span: spanOf(item) }] : [];
  };
  for (const { contents } of documents)
    walk(contents, (node) => {
      if (isSeq(node)) tables.push(node.items.filter(isMap).flatMap(entryOf));
    });
  return tables;
}

/** A workflow's event takes `paths` or `paths-ignore`, and so for branches and tags, but not both. */
function opposedFilters(event: YAMLMap): Fault[] {
  const keys = event.items.map(({ key }) => key).filter(isScalar);
  return repeated(keys, (key) => `the filter on ${keyName(key).replace(/-ignore$/, "")}`);
}

function repeated(nodes: readonly Node[], labelOf: (node: Node) => string | undefined): Fault[] {
  return [...groupBy(nodes, labelOf)].flatMap(([label, alike]) =>
    label && alike.length > 1
      ? [{ message: `${label} is there twice`, spans: alike.map(spanOf) }]
      : [],
  );
}

function resourceOf(root: Node): string | undefined {
  const [kind, name] = [textAt(root, "kind"), textAt(root, "metadata", "name")];
  const namespace = textAt(root, "metadata", "namespace");
  return kind && name && `the ${kind} ${name}${namespace ? ` in ${namespace}` : ""}`;
}

function textAt(node: Node, ...path: string[]): string | undefined {
  const value = isMap(node) ? node.getIn(path) : undefined;
  return typeof value === "string" ? value : undefined;
}

/** A use of a name in the same document. */
export interface Link {
  /** The same in each version of the file. */
  readonly target: string;
  readonly node: Node;
  readonly isMet: boolean;
}

/** Each `needs: build`, `depends_on: [db]` and `$ref: "#/schemas/Pet"`. */
export function linksOf(documents: readonly Document.Parsed[]): Link[] {
  const links: Link[] = [];
  for (const { contents: root } of documents)
    walk(root, (node, path, isKey) => {
      if (!isMap(root) || !isScalar(node) || typeof node.value !== "string") return;
      const isInList = path.length === 3 || (path.length === 4 && path[3] === null);
      const steps =
        isInList && SIBLING_LISTS.get(path[0]) === path[2]
          ? [path[0]!, node.value]
          : !isKey && path.at(-1) === "$ref"
            ? stepsOfPointer(node.value)
            : undefined;
      if (steps)
        links.push({
          target: steps.join("."),
          node,
          isMet: steps.reduce(follow, root) !== undefined,
        });
    });
  return links;
}

/** By the key's text, as `responses/200` leads to a key that is a number. */
function follow(node: unknown, step: string): unknown {
  if (isSeq(node)) return node.items[Number(step)];
  return isMap(node) ? node.items.find(({ key }) => keyName(key) === step)?.value : undefined;
}
