/** GraphQL: definitions by name, and the fields and values of types. An operation is one piece. */
import type { ASTNode, DefinitionNode, GraphQLError } from "graphql";
import { groupBy } from "../../../multimap";
import type { Fault } from "../../../syntax/parsed";
import type { MergeInput, Merger } from "../../merger";
import { repeatedIn, thereTwice, undefinedNames } from "../list-file/faults";
import { openListFile } from "../list-file/list-file";
import {
  fileOf,
  piecesUnder,
  SEVERAL,
  Unreadable,
  type Part,
  type Piece,
} from "../list-file/pieces";

const parser = (): typeof import("graphql/language/parser") => require("graphql/language/parser");

interface Typed {
  readonly interfaces?: readonly string[];
}
type Definition = Piece<Typed>;

const SCALARS = ["Int", "Float", "String", "Boolean", "ID"];

export function openGraphql(input: MergeInput): Merger {
  return openListFile<Definition>(input, {
    rule: "entries",
    read,
    codeOf,
    commute: (a, b) => a.name !== b.name && a.form !== SEVERAL && b.form !== SEVERAL,
    faultsOf: (file) => repeatedIn(withExtensionsInTypes(file)).map(thereTwice),
    doubtsOf: undefinedReferences,
  });
}

function parse(text: string): readonly DefinitionNode[] {
  const { parse: parseDocument } = parser();
  try {
    const isEmpty = text.replace(/#.*/g, "").trim() === "";
    return isEmpty ? [] : parseDocument(text).definitions;
  } catch (error) {
    const { message, positions } = error as GraphQLError;
    if (!positions) throw error;
    throw new Unreadable(message.replace(/^Syntax Error: |\.$/g, ""), positions[0]!);
  }
}

/** The lexer skips spaces and commas, and links the comments in with the tokens. */
function codeOf(text: string): string {
  let token = parse(text)[0]?.loc!.startToken ?? null;
  if (!token) return text;
  while (token.prev) token = token.prev;
  const tokens: unknown[] = [];
  for (; token; token = token.next)
    tokens.push([
      token.kind,
      token.value,
      token.kind === "Comment" && token.prev?.line === token.line,
    ]);
  return JSON.stringify(tokens);
}

function read(text: string): Definition {
  return fileOf(text, parse(text).map(partOf));
}

function partOf(node: ASTNode): Part<Typed> {
  const { start, end, endToken } = node.loc!;
  const name = "name" in node ? node.name?.value : undefined;
  const members: readonly ASTNode[] =
    ("fields" in node && node.fields) || ("values" in node && node.values) || [];
  const space = /^(?:Operation|Fragment|Directive)Definition/.exec(node.kind)?.[0] ?? "";
  // A type may be extended any number of times.
  const key = node.kind.endsWith("Extension") ? undefined : space + (name ?? node.kind);
  const interfaces =
    ("interfaces" in node && node.interfaces?.map((type) => type.name.value)) || [];
  const form = /^(?:Field|InputValue|EnumValue)/.test(node.kind) ? "member" : "definition";
  const facts = { form, key, name, label: name ? `\`${name}\`` : "a definition", interfaces };
  let opener = members[0]?.loc!.startToken.prev;
  while (opener?.kind === "Comment") opener = opener.prev;
  const inside = opener
    ? { start: opener.end, end: endToken.start, parts: members.map(partOf) }
    : undefined;
  return { start, end, facts, inside };
}

/** Each type with the fields that `extend type` gives it. */
function withExtensionsInTypes(file: Definition): Definition {
  const extensions = groupBy(
    file.children!.filter(({ key }) => key === undefined),
    ({ name }) => name,
  );
  const children = file.children!.map((type) => {
    const all = [type, ...((type.key && extensions.get(type.key)) || [])];
    return { ...type, children: all.flatMap((one) => one.children ?? []) };
  });
  return { ...file, children };
}

/** Types, fragments and directives, and the fields that an interface asks for. Another file may have them. */
function undefinedReferences(file: Definition): Fault[] {
  const definitions = withExtensionsInTypes(file).children!.filter(({ key }) => key !== undefined);
  const types = new Map(definitions.map((type) => [type.key, type]));
  const fieldsOf = (type: string | undefined): string[] =>
    types.get(type)?.children!.flatMap(({ name }) => name ?? []) ?? [];
  const code = file.body.replace(/"""[^]*?"""|"(?:[^"\\\n]|\\.)*"|#.*/g, "");
  const used =
    code.match(/(?<=(?:[:[=|&]|\.\.\.|\bon|\bimplements)\s*)[A-Z]\w*|(?<=@|\.\.\.)\w+/g) ?? [];
  const names = piecesUnder(file).flatMap(({ form, name, code: own }) =>
    form === "definition" || /^\s*\w+\s*$/.test(own) ? [name] : [],
  );
  return [
    ...undefinedNames(used, [...SCALARS, ...names]),
    ...definitions.flatMap(({ name, interfaces = [] }) => {
      const inType = (field: string): string => `${name}.${field}`;
      return interfaces.length > 0
        ? undefinedNames(interfaces.flatMap(fieldsOf).map(inType), fieldsOf(name).map(inType))
        : [];
    }),
  ];
}
