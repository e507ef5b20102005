/** Prisma schemas: blocks by name, and the fields in them. Prisma's own parser keeps no positions. */
import { listSides } from "../../../conflict/sides";
import { groupBy } from "../../../multimap";
import type { Fault } from "../../../syntax/parsed";
import type { MergeInput, Merger } from "../../merger";
import { mergeInColumns } from "../list-file/columns";
import { repeatedIn, thereTwice, undefinedNames } from "../list-file/faults";
import { openListFile, type ListFile } from "../list-file/list-file";
import {
  fileOf,
  Unreadable,
  withoutSpacing,
  type Facts,
  type Part,
  type Piece,
} from "../list-file/pieces";

const TOKEN = /\/\/.*|\/\*[^]*?\*\/|"(?:[^"\\\n]|\\.)*"|[\r\n]|[^\s"/()[\]{}]+|\S/g;
const FIELD = /^([ \t]+\w+) +(\w+(?:\?|\[\])?)(?: +(@.*))?(?=$| \/\/)/gm;
const SCALARS = "String Boolean Int BigInt Float Decimal DateTime Json Bytes Unsupported".split(
  " ",
);

export function openPrisma(input: MergeInput): Merger {
  const language: ListFile<Piece> = {
    rule: "entries",
    read,
    firstOf: (ours, theirs) =>
      ours.form === theirs.form ? undefined : ours.form === "attribute" ? "theirs" : "ours",
    faultsOf: (file) => [
      ...repeatedIn(file).map(thereTwice),
      ...(file.children ?? []).flatMap(faultsOfModel),
    ],
    doubtsOf: undefinedReferences,
    mergeBodies: (versions) =>
      listSides(versions).every(({ form, body }) => form === "block" && linedUp(body) === body)
        ? mergeInColumns(versions, { unpadded: withoutSpacing, linedUp }, language, input)
        : undefined,
  };
  return openListFile(input, language);
}

/** A statement ends with its line, unless a bracket is open. */
function read(text: string): Piece {
  const blocks: Part[] = [];
  let block: { start: number; opener: number; facts: Facts; parts: Part[] } | undefined;
  let [words, start, end, depth] = [[] as string[], 0, 0, 0];
  for (const { 0: token, index } of text.matchAll(TOKEN)) {
    const endsStatement = depth === 0 && /^[\r\n}]/.test(token);
    if (endsStatement && words.length > 0) {
      if (!block) throw new Unreadable("this stands outside of any block", start);
      block.parts.push({ start, end, facts: memberFacts(words) });
      words = [];
    }
    if (depth === 0 && token === "{") {
      const [kind, name] = words;
      if (block || !name) throw new Unreadable("a block cannot start here", index);
      const key = kind === "generator" || kind === "datasource" ? `${kind} ${name}` : name;
      block = {
        start,
        opener: index + 1,
        facts: { form: "block", key, name, label: `\`${name}\`` },
        parts: [],
      };
      words = [];
    } else if (depth === 0 && token === "}") {
      if (!block) throw new Unreadable("no block is open here", index);
      const inside = { start: block.opener, end: index, parts: block.parts };
      blocks.push({ start: block.start, end: index + 1, facts: block.facts, inside });
      block = undefined;
    } else if (!/^(?:\/[/*]|[\r\n])/.test(token)) {
      if (words.push(token) === 1) start = index;
      end = index + token.length;
      depth += /^[([{]/.test(token) ? 1 : /^[)\]}]/.test(token) ? -1 : 0;
    }
  }
  if (block || words.length > 0)
    throw new Unreadable("a block is not closed", block?.start ?? start);
  return fileOf(text, blocks, withoutSpacing);
}

function memberFacts(words: readonly string[]): Facts {
  const name = words[0]!.split("=")[0]!;
  if (!name.startsWith("@@")) return { form: "field", key: name, label: `\`${name}\`` };
  // A model may have several indexes, and only one `@@id` or `@@map`.
  const key = /^@@(?:index|unique|fulltext)$/.test(name) ? words.join("") : name;
  return { form: "attribute", key, label: `\`${key}\`` };
}

/** As `prisma format` has the names, types and attributes of the fields between two blank lines. */
function linedUp(block: string): string {
  return block.replace(/(?:^[ \t]+[\w/].*\r?\n)+/gm, (run) => {
    const fields = [...run.matchAll(FIELD)];
    const widthOf = (column: number): number =>
      Math.max(...fields.map((field) => field[column]!.length));
    return run.replace(
      FIELD,
      (_, name: string, type: string, rest?: string) =>
        `${name.padEnd(widthOf(1))} ${rest ? `${type.padEnd(widthOf(2))} ${rest}` : type}`,
    );
  });
}

function codeOf({ code }: Piece): string {
  return code.replace(/"(?:[^"\\\n]|\\.)*"|\/\/.*|\/\*[^]*?\*\//g, "").trim();
}

function isModel({ code }: Piece): boolean {
  return /^\s*(?:model|view|type)\b/.test(code);
}

/** The names in a list such as `[a, b(sort: Desc), c.d]`. */
function namesIn(list = ""): string[] {
  return list.replace(/\(.*?\)+/g, "").match(/(?<![\w.])\w+/g) ?? [];
}

function faultsOfModel(model: Piece): Fault[] {
  const members = isModel(model) ? (model.children ?? []) : [];
  const ids = members.filter((member) => /@id\b/.test(codeOf(member)));
  const lost = members.flatMap((member) => {
    const [, list] = /(?:^@@\w+\(\s*|\bfields:\s*)\[([^\]]*)/.exec(codeOf(member)) ?? [];
    return namesIn(list)
      .filter((name) => !members.some(({ key }) => key === name))
      .map((name) => ({ message: `${model.label} has no field \`${name}\``, spans: [member] }));
  });
  const columns = groupBy(
    members,
    ({ form, code, key }) =>
      (form === "field" && (/^[^/]*[^@]@map\("(.*?)"/.exec(code)?.[1] ?? key)) || undefined,
  );
  const twice = (what: string, spans: readonly Piece[]): Fault[] =>
    new Set(spans.map(({ key }) => key)).size > 1
      ? [{ message: `${model.label} has two ${what}`, spans }]
      : [];
  return [
    ...lost,
    ...twice("ids", ids),
    ...[...columns].flatMap(([name, fields]) => (name ? twice(`columns \`${name}\``, fields) : [])),
  ];
}

/** Types, the fields that a relation refers to, and the values of enums. Another file of the schema may have them. */
function undefinedReferences({ children: blocks = [] }: Piece): Fault[] {
  const defined = blocks.flatMap(({ key, children = [] }) => [
    key,
    ...children.map((member) => `${key}.${member.key}`),
  ]);
  const fields = blocks
    .filter(isModel)
    .flatMap(({ children = [] }) => children.filter(({ form }) => form === "field"));
  const used = fields.map(codeOf).flatMap((code) => {
    const type = /^\w+\s+(\w+)/.exec(code)?.[1];
    if (type === undefined || SCALARS.includes(type)) return [];
    const [, list] = /(?:references:\s*\[|@default\(\[?)([^\])]*)/.exec(code) ?? [];
    return [type, ...namesIn(list).map((name) => `${type}.${name}`)];
  });
  return undefinedNames(used, defined);
}
