import type { Hunk } from "../../conflict/hunks";
import { listSides, mapSides } from "../../conflict/sides";
import { splitLines } from "../../text/lines";
import { decided, NO_TEXT, type Stretch } from "./pieces";

/*
 * Markers need whole lines, but a conflict may be part of one. It is widened to its lines, and each
 * side gets its own text for all that the lines hold. Here a line starts with its line break, as an
 * entry of a list does.
 */

const LINE_BREAK = /^\r?\n/;
const VERSIONS = ["base", "ours", "theirs", "merged"] as const;

export function hunksOf(stretches: readonly Stretch[]): Hunk[] {
  const atoms = [
    decided(
      mapSides(NO_TEXT, () => "\n"),
      "\n",
    ),
    ...stretches.flatMap(peel),
  ];
  const rows: Stretch[] = [];
  for (const row of joinRows(atoms)) {
    const last = rows.at(-1);
    if (last && (last.merged === undefined) === (row.merged === undefined))
      rows[rows.length - 1] = join(last, row);
    else rows.push(row);
  }
  return rows.flatMap((row, index): Hunk[] => {
    // Each line break moves from the start of its line to the end of the line before.
    const next = rows[index + 1];
    const lineEnd = next
      ? (LINE_BREAK.exec(next.merged ?? (next.ours || next.theirs))?.[0] ?? "")
      : "";
    const turn = (text: string): string =>
      text === "" ? "" : text.replace(LINE_BREAK, "") + lineEnd;
    return row.merged === undefined
      ? narrow(mapSides(row, turn))
      : [{ kind: "clean", text: turn(row.merged) }];
  });
}

function join(a: Stretch, b: Stretch): Stretch {
  const merged = a.merged === undefined || b.merged === undefined ? undefined : a.merged + b.merged;
  return { ...mapSides(a, (text, side) => text + b[side]), merged };
}

/** Parts the first and the last line from a decided stretch, where all versions have them alike. */
function peel(stretch: Stretch): Stretch[] {
  const { merged } = stretch;
  if (merged === undefined) return [stretch];
  const same = (text: string): Stretch =>
    decided(
      mapSides(NO_TEXT, () => text),
      text,
    );
  const [first, last] = [merged.search(/\r?\n/), merged.search(/\r?\n[^\n]*$/)];
  if (first < 0) return [stretch];
  const texts = [merged, ...listSides(stretch)];
  const shortest = Math.min(...texts.map(({ length }) => length));
  const head = texts.every((text) => text.startsWith(merged.slice(0, first + 1))) ? first : 0;
  const tailFits =
    head + merged.length - last <= shortest &&
    texts.every((text) => text.endsWith(merged.slice(last)));
  const tail = tailFits ? merged.length - last : 0;
  const middle = (text: string): string => text.slice(head, text.length - tail);
  return [
    same(merged.slice(0, head)),
    decided(mapSides(stretch, middle), middle(merged)),
    same(merged.slice(merged.length - tail)),
  ];
}

/** Joins stretches into rows that start with a line break in every version. */
function joinRows(atoms: readonly Stretch[]): Stretch[] {
  const rows: Stretch[] = [];
  const atBreak = { base: true, ours: true, theirs: true, merged: true };
  let row: Stretch | undefined;
  for (const atom of atoms.toReversed()) {
    row = row ? join(atom, row) : atom;
    for (const version of VERSIONS) {
      const text = atom[version] ?? (atom.ours || atom.theirs);
      if (text !== "") atBreak[version] = LINE_BREAK.test(text);
    }
    if (VERSIONS.every((version) => atBreak[version])) {
      if (row.merged !== "") rows.push(row);
      row = undefined;
    }
  }
  return rows.reverse();
}

/** The lines that both sides start or end with are not part of the conflict. */
function narrow(sides: {
  readonly base: string;
  readonly ours: string;
  readonly theirs: string;
}): Hunk[] {
  const { base, ours, theirs } = mapSides(sides, splitLines);
  const [before, after]: [string[], string[]] = [[], []];
  while (ours.length > 0 && ours.at(-1) === theirs.at(-1)) {
    if (base.at(-1) === ours.at(-1)) base.pop();
    theirs.pop();
    after.push(ours.pop()!);
  }
  let skipped = 0;
  for (
    ;
    before.length < ours.length && ours[before.length] === theirs[before.length];
    before.push(ours[before.length]!)
  ) {
    if (base[skipped] === ours[before.length]) skipped++;
  }
  const open = {
    base: base.slice(skipped).join(""),
    ours: ours.slice(before.length).join(""),
    theirs: theirs.slice(before.length).join(""),
  };
  return [
    { kind: "clean", text: before.join("") },
    { kind: "conflict", ...open },
    { kind: "clean", text: after.reverse().join("") },
  ];
}
