/** Checks of a merged file that hold for every kind that is read as pieces. */
import { mapSides, type Sides } from "../../../conflict/sides";
import { append, groupBy } from "../../../multimap";
import type { Fault } from "../../../syntax/parsed";
import { splitLines } from "../../../text/lines";
import { piecesUnder, type Piece } from "./pieces";

/** The faults that the result has more often than the sides account for. */
export function newFaults<P>(
  faultsOf: (file: P) => readonly Fault[],
  result: P,
  files: () => Sides<P>,
): Fault[] {
  const found = groupBy(faultsOf(result), ({ message }) => message);
  if (found.size === 0) return [];
  const before = mapSides(files(), (file) => groupBy(faultsOf(file), ({ message }) => message));
  return [...found].flatMap(([message, faults]) => {
    const { base, ours, theirs } = mapSides(before, (all) => all.get(message)?.length ?? 0);
    return faults.length > Math.max(ours, theirs, ours + theirs - base) ? faults : [];
  });
}

/** The groups of pieces that have one key in one list. */
export function repeatedIn<P extends Piece>(file: P): P[][] {
  return piecesUnder(file).flatMap(({ children = [] }) =>
    [...groupBy<string | undefined, P>(children, ({ key }) => key)].flatMap(([key, copies]) =>
      key !== undefined && copies.length > 1 ? [copies] : [],
    ),
  );
}

export function thereTwice(copies: readonly Piece[]): Fault {
  return { message: `${copies[0]!.label} is there twice`, spans: copies };
}

/** For a name that something uses, and nothing defines. One for each name. */
export function undefinedNames(
  used: Iterable<string>,
  defined: Iterable<string | undefined>,
): Fault[] {
  const known = new Set(defined);
  return [...new Set(used)]
    .filter((name) => !known.has(name))
    .map((name) => ({ message: `\`${name}\` is used, but not defined`, spans: [] }));
}

/** Text that is put together may be read anew: a paragraph right below a table becomes a row of it. */
export function misreadLine(result: Piece, { ours, theirs }: Sides<Piece>): string | undefined {
  const before = [ours, theirs].map(rolesOfLines);
  for (const [line, roles] of rolesOfLines(result)) {
    const known = new Set(before.flatMap((all) => all.get(line) ?? []));
    if (known.size > 0 && !roles.every((role) => known.has(role)))
      return `the line \`${line.trim()}\` would become part of something else`;
  }
  return undefined;
}

function rolesOfLines(file: Piece): Map<string, string[]> {
  const roles = new Map<string, string[]>();
  const visit = ({ form, head = "", children = [] }: Piece, above: string): void => {
    for (const [index, line] of splitLines(head).entries())
      if (line.trim() !== "") append(roles, line, `${above}/${form}${index > 0 ? " goes on" : ""}`);
    for (const child of children) visit(child, `${above}/${form}`);
  };
  visit(file, "");
  return roles;
}
