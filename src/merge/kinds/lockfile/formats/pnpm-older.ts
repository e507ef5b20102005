/** Restates a pnpm-lock.yaml that is not as the later versions of pnpm write it. */
import { INSTALLED_SECTIONS } from "../../manifest/sections";
import { fieldAt, fieldsOf, splitFields, type Fields, type Value } from "../fields";
import { scalarOf, unquote } from "./outline";
import { packageKeyOf, quote } from "./pnpm-entries";

export type Table = ReadonlyMap<string, Value>;

export interface Tables {
  readonly importers: Table;
  readonly packages: Table;
  /** Empty before version 9. */
  readonly snapshots: Table;
}

const SNAPSHOT_FIELDS = [...INSTALLED_SECTIONS, "transitivePeerDependencies", "optional"];

/** Version 5 has `/axe/1.0.0_peer@2.0.0` for a key, and a project's ranges in a list apart. */
export function from5To6({ importers, packages, snapshots }: Tables): Tables {
  const restate = (text: string): string =>
    text.replace(/^(\/(?:@[^/]+\/)?[^/]+)\//, "$1@").replace(/(^|@)(\d[^_/]*)_(.+)$/, "$1$2($3)");
  return {
    importers: mapRows(importers, (path, { specifiers, ...project }) => [
      path,
      mapReferences(project, (reference, name) => ({
        specifier: fieldAt(fieldsOf(specifiers), name),
        version: quote(restate(scalarOf(reference))),
      })),
    ]),
    packages: mapRows(packages, (key, record) => [
      restate(key),
      mapReferences(record, (reference) => quote(restate(scalarOf(reference)))),
    ]),
    snapshots,
  };
}

/** Version 6 has a slash before each key, and one record for a package and its snapshot. */
export function from6To9({ importers, packages }: Tables): Tables {
  const restate = (text: string): string => text.replace(/^\//, "");
  const restateValue = (reference: Value | undefined): string =>
    quote(restate(scalarOf(reference)));
  return {
    importers: mapRows(importers, (path, project) => [
      path,
      mapReferences(project, (item) => ({
        ...fieldsOf(item),
        version: restateValue(fieldsOf(item).version),
      })),
    ]),
    packages: mapRows(packages, (key, record) => [
      packageKeyOf(restate(key)),
      splitFields(record, [...SNAPSHOT_FIELDS, "dev", "requiresBuild"])[1],
    ]),
    snapshots: mapRows(packages, (key, record) => [
      restate(key),
      mapReferences(splitFields(record, SNAPSHOT_FIELDS)[0], restateValue),
    ]),
  };
}

/** Undoes Prettier's line breaks and quotes. Any other text comes back as it is. */
export function unformatted(text: string): string {
  if (!/^ +resolution:\s+\{\s/m.test(text)) return text;
  return text
    .replace(
      /:\s+\{\s([^{}]*?),?\s+\}/g,
      (_, body: string) => `: {${body.trim().replace(/\s+/g, " ")}}`,
    )
    .replace(/(?<=^ *|: |- )"([^"'\\\n]*)"/gm, "'$1'");
}

function mapRows(table: Table, map: (key: string, row: Fields) => [string, Fields]): Table {
  return new Map([...table].map(([key, row]) => map(unquote(key), fieldsOf(row))));
}

function mapReferences(
  record: Fields,
  map: (reference: Value | undefined, name: string) => Value,
): Fields {
  const sections = INSTALLED_SECTIONS.filter((section) => section in record).map((section) => {
    const references = Object.entries(fieldsOf(record[section]));
    return [section, Object.fromEntries(references.map(([name, one]) => [name, map(one, name)]))];
  });
  return { ...record, ...(Object.fromEntries(sections) as Fields) };
}
