/** What a file imports and exports, as an ES module or in CommonJS. */
import { languageOf } from "../../hashbang/locate";
import { readComponent } from "../../merge/kinds/component/scripts";
import { extensionOf, JS_EXTENSIONS, type Language } from "../../syntax/language";
import { declaredNames, keyName, nameOf } from "../../syntax/meaning/names";
import { parse } from "../../syntax/parse";
import { isString, walk, type Node } from "../../syntax/tree/node";
import { unlessUnparsed } from "../../syntax/unparsed";

/** One of a file as a whole, or of one of its exports. */
export interface Import {
  readonly specifier: string;
  readonly name: string | undefined;
  readonly offset: number;
}

export interface Exports {
  /** Each name, with the code that it stands for, the name itself left out. */
  readonly names: ReadonlyMap<string, string>;
  /** The specifiers of `export * from`. */
  readonly stars: readonly string[];
  /** It may have more, as with `module.exports = make()`. */
  readonly isOpen: boolean;
}

const COMPONENTS = ["vue", "svelte", "astro"] as const;

/** By its name alone. */
export function mayImport(path: string): boolean {
  const extension = extensionOf(path);
  return [...JS_EXTENSIONS, ...COMPONENTS].some((known) => known === extension);
}

function rootOf(code: string, language: Language | undefined): Node | undefined {
  return language && language !== "json"
    ? unlessUnparsed(() => parse(code, language).root, undefined)
    : undefined;
}

export function importsOf(path: string, text: string): Import[] {
  const dialect = COMPONENTS.find((name) => name === extensionOf(path));
  const scripts = dialect
    ? readComponent(text, dialect).scripts
    : [{ code: text, start: 0, language: languageOf(path, text) }];
  return scripts.flatMap(({ code, start, language }) => {
    const root = rootOf(code, language);
    return root ? importsIn(root).map((one) => ({ ...one, offset: start + one.offset })) : [];
  });
}

function importsIn(root: Node): Import[] {
  const imports: Import[] = [];
  /** The specifier of each variable that holds a whole module. */
  const namespaces = new Map<string | undefined, string>();
  walk(root, (node) => {
    // The tree of a statement is built only when it is read.
    if (!/\b(?:import|require)\b|\bfrom\s*["']/.test(node.text)) return false;
    const source = sourceOf(node);
    if (!source || !isString(source)) return true;
    const specifier = source.data.value as string;
    imports.push({ specifier, name: undefined, offset: source.start });
    for (const part of partsTaken(node)) {
      const name = nameTaken(part);
      if (name !== undefined) imports.push({ specifier, name, offset: part.start });
      else if (/^(?:ImportNamespaceSpecifier|Identifier)$/.test(part.type))
        namespaces.set(nameOf(part.child("local") ?? part), specifier);
    }
    return true;
  });
  for (const [variable, specifier] of namespaces)
    walk(root, (node) => {
      if (!node.text.includes(`${variable}.`)) return false;
      const isMember = /^(?:(?:JSX)?MemberExpression|TSQualifiedName)$/.test(node.type);
      if (isMember && node.children[0]!.text === variable && !node.data.computed)
        imports.push({ specifier, name: keyName(node), offset: node.start });
      return true;
    });
  return imports;
}

function sourceOf(node: Node): Node | undefined {
  if (node.type === "TSExternalModuleReference") return node.child("expression");
  if (node.type !== "CallExpression") return node.child("source");
  return node.child("callee")?.text === "require" ? node.child("arguments") : undefined;
}

/** The specifiers of a declaration, or what the result of `require()` or `await import()` goes to. */
function partsTaken(node: Node): Node[] {
  if (node.type.endsWith("Declaration")) return node.all("specifiers");
  const value = node.type === "ImportExpression" ? node.parent! : node;
  if (value !== node && value.type !== "AwaitExpression") return [];
  if (value.field === "object") return [value.parent!];
  const id = value.field === "init" ? value.parent!.child("id") : undefined;
  return id?.type === "ObjectPattern" ? id.all("properties") : id ? [id] : [];
}

function nameTaken(part: Node): string | undefined {
  if (part.type === "ImportDefaultSpecifier") return "default";
  if (part.type === "ImportSpecifier") return nameOf(part.child("imported") ?? part.child("local"));
  if (part.type === "ExportSpecifier") return nameOf(part.child("local"));
  return part.type === "Property" || part.type === "MemberExpression" ? keyName(part) : undefined;
}

/** `undefined` for what is no script, or does not parse. */
export function exportsOf(path: string, text: string): Exports | undefined {
  const root = rootOf(text, languageOf(path, text));
  if (!root) return undefined;
  const names = new Map<string, string>();
  const add = (name: string | undefined, code: Node): void => {
    if (name !== undefined)
      names.set(
        name,
        code.text.replace(/[\w$]+/g, (word) => (word === name ? "" : word)),
      );
  };
  const stars: string[] = [];
  let isOpen = false;
  for (const statement of root.children) {
    const { outerType } = statement;
    if (outerType === "ExportDefaultDeclaration") add("default", statement);
    else if (outerType === "ExportAllDeclaration") {
      const exported = statement.child("exported");
      if (exported) add(nameOf(exported), statement);
      else stars.push(statement.child("source")!.data.value as string);
    } else if (outerType === "ExportNamedDeclaration") {
      for (const name of declaredNames(statement)) add(name, statement);
      for (const one of statement.all("specifiers"))
        add(nameOf(one.child("exported") ?? one.child("local")), one);
    } else if (outerType === "TSExportAssignment") isOpen = true;
    else if (/\bexports\b/.test(statement.text)) isOpen = !addCommonJs(statement, add) || isOpen;
  }
  // A declaration file exports what it does not mark too.
  return { names, stars, isOpen: isOpen || (names.size === 0 && /\.d\.[cm]?ts$/.test(path)) };
}

/** Returns false if `exports` is used in a way that may give it names which cannot be listed. */
function addCommonJs(
  statement: Node,
  add: (name: string | undefined, code: Node) => void,
): boolean {
  let isListed = true;
  walk(statement, (node) => {
    if (!/^(?:module\.)?exports$/.test(node.text)) return node.text.includes("exports");
    if (node.field === "property" || node.field === "key") return false;
    add("default", node);
    const around = node.parent!;
    const value = node.field === "left" ? around.child("right") : undefined;
    if (node.field === "object" && !around.data.computed) {
      if (around.field === "left") add(keyName(around), around.parent!);
    } else if (value?.type === "ObjectExpression") {
      for (const property of value.all("properties"))
        if (property.type === "Property" && !property.data.computed)
          add(keyName(property), property);
        else isListed = false;
    } else isListed = false;
    return false;
  });
  return isListed;
}
