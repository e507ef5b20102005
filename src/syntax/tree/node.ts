import type { Span } from "../../text/lines";

/** What the parser gives: ESTree, with TypeScript's and JSX's additions. JSON has the same shape. */
export interface Data extends Span {
  readonly type: string;
  readonly [field: string]: unknown;
}

/** Shorter ones within a statement cost little, and may well occur twice in a file. */
export const LONG_STATEMENT = 200;

/** A statement whose data is built only when it is first read. */
export interface DeferredData extends Span {
  readonly type: string;
  /** Where the file's `load` finds it. */
  readonly deferred: readonly [number, number];
}

/** What the versions of one file have in common. It is by the texts of statements and members. */
export interface Shared {
  /** Those that all versions have, and that so need no tree. */
  readonly untouched: Set<string>;
  /** The first node that was met with each text. Its tree serves the others too. */
  readonly firsts: Map<string, Node>;
}

export function nothingShared(): Shared {
  return { untouched: new Set(), firsts: new Map() };
}

export interface SourceFile extends Shared {
  readonly text: string;
  readonly load?: (statement: DeferredData) => Data;
}

/**
 * A piece of syntax with its place in a file. Parentheses and `export` are no nodes of their own:
 * they are in the span of the node that they stand around, so that adding them changes nothing inside.
 */
export class Node implements Span {
  readonly start: number;
  readonly end: number;
  /** The parser's type of the whole span, such as `ExportNamedDeclaration`. It needs no tree. */
  readonly outerType: string;
  /** For `oncePerNode`. */
  memos: unknown[] | undefined;
  /** For `codeOf`, which is all that most nodes are asked for. */
  code: string | undefined;
  #source: Data | DeferredData;
  #data: Data | undefined;
  #type: string | undefined;
  #text: string | undefined;
  #children: readonly Node[] | undefined;

  constructor(
    readonly file: SourceFile,
    readonly parent: Node | undefined,
    /** The field of the parent that holds it. */
    readonly field: string,
    source: Data | DeferredData,
    children?: readonly Node[],
  ) {
    this.start = startOf(source as Data);
    this.end = source.end;
    this.outerType = source.type;
    this.#source = source;
    this.#children = children;
  }

  get data(): Data {
    const source = this.#source;
    return (this.#data ??= unwrapped(isDeferred(source) ? this.file.load!(source) : source));
  }

  get type(): string {
    return (this.#type ??= this.data.type);
  }

  get text(): string {
    return (this.#text ??= this.file.text.slice(this.start, this.end));
  }

  /** The span without parentheses and `export`. A class keeps `export`, as decorators may precede it. */
  get inner(): Span {
    return this.outerType === this.type || this.type === "ClassDeclaration" ? this : this.data;
  }

  /** In the order of the text. They never overlap. */
  get children(): readonly Node[] {
    return (this.#children ??= childrenOf(this));
  }

  child(field: string): Node | undefined {
    return this.children.find((node) => node.field === field);
  }

  all(field: string): Node[] {
    return this.children.filter((node) => node.field === field);
  }
}

let memoCount = 0;

/** Remembers each answer on its node. A WeakMap of that many keys keeps the garbage collector busy. */
export function oncePerNode<T>(compute: (node: Node) => T): (node: Node) => T {
  const slot = memoCount++;
  return (node) => ((node.memos ??= [])[slot] ??= compute(node)) as T;
}

function isDeferred(source: Data | DeferredData): source is DeferredData {
  return source.deferred !== undefined;
}

function unwrapped(data: Data): Data {
  if (data.type === "ParenthesizedExpression") return unwrapped(data.expression as Data);
  if (data.type === "TSParenthesizedType") return unwrapped(data.typeAnnotation as Data);
  const declaration = data.declaration as Data | null | undefined;
  return declaration?.type.includes("Declar") ? declaration : data;
}

/** The parser leaves decorators out of the span of an export and of a parameter. */
function startOf(data: Data): number {
  const decorators = ((data.declaration as Data | null) ?? data).decorators as Data[] | undefined;
  return decorators?.[0] ? Math.min(decorators[0].start, data.start) : data.start;
}

const NO_NODES: readonly Node[] = [];

function childrenOf(parent: Node): readonly Node[] {
  const { data, file } = parent;
  const nodes: Node[] = [];
  for (const field in data) {
    const value = data[field];
    if (typeof value !== "object" || value === null || isSpelledElsewhere(data, field)) continue;
    if (Array.isArray(value)) {
      for (const entry of value as (Data | null)[]) {
        const item = entry && asListItem(entry, data, file.text);
        if (item) nodes.push(new Node(file, parent, field, item));
      }
    } else if ("type" in value) nodes.push(new Node(file, parent, field, value as Data));
  }
  // They are nearly always in order. A copy is only as large as it needs to be.
  for (let at = 1; at < nodes.length; at++)
    if (nodes[at]!.start < nodes[at - 1]!.start) return nodes.toSorted((a, b) => a.start - b.start);
  return nodes.length > 0 ? nodes.slice() : NO_NODES;
}

/** In `{ a }` and `import { a }`, one word fills two fields. */
function isSpelledElsewhere(data: Data, field: string): boolean {
  if (field === "key") return data.shorthand === true;
  if (field === "imported" || field === "exported")
    return (data[field] as Data).start === (data.local as Data | undefined)?.start;
  return field === "quasis" || field === "hashbang";
}

/** Leaves to the space between items what only parts them: a stray `;`, the spacing around JSX text. */
function asListItem(item: Data, list: Data, text: string): Data | undefined {
  if (item.type === "EmptyStatement") return undefined;
  if (item.type === "JSXText") {
    let { start, end } = item;
    while (start < end && " \t\r\n".includes(text[start]!)) start++;
    while (start < end && " \t\r\n".includes(text[end - 1]!)) end--;
    return start < end ? { ...item, start, end } : undefined;
  }
  const isTypeMember = list.type === "TSInterfaceBody" || list.type === "TSTypeLiteral";
  if (!isTypeMember || !",;".includes(text[item.end - 1]!)) return item;
  return { ...item, end: item.start + text.slice(item.start, item.end - 1).trimEnd().length };
}

/** Visits a node and all below it. A visitor that returns `false` is not taken further in. */
export function walk(node: Node, visit: (node: Node) => boolean | void): void {
  if (visit(node) === false) return;
  const { children } = node;
  for (let at = 0; at < children.length; at++) walk(children[at]!, visit);
}

/** A node and all below it, but for those that are skipped and all below them. */
export function nodesIn(node: Node, isSkipped: (node: Node) => boolean): Node[] {
  const nodes: Node[] = [];
  walk(node, (inner) => !isSkipped(inner) && nodes.push(inner) > 0);
  return nodes;
}

/** The node itself, or the nearest one around it, that passes the test. */
export function closest(node: Node | undefined, test: (node: Node) => boolean): Node | undefined {
  let at = node;
  while (at && !test(at)) at = at.parent;
  return at;
}

export function contains(outer: Span, inner: Span): boolean {
  return outer.start <= inner.start && inner.end <= outer.end;
}

const FUNCTIONS = new Set(["FunctionDeclaration", "FunctionExpression", "ArrowFunctionExpression"]);

export function isFunction(node: Node | undefined): boolean {
  return node !== undefined && FUNCTIONS.has(node.type);
}

export function isCall(node: Node | undefined): boolean {
  return node?.type === "CallExpression" || node?.type === "NewExpression";
}

/** Its own text is content, in which each space and semicolon counts. */
export function isTemplate({ type }: Node): boolean {
  return type === "TemplateLiteral" || type === "TSTemplateLiteralType";
}

export function isString(node: Node | undefined): boolean {
  return node?.type === "Literal" && typeof node.data.value === "string";
}
