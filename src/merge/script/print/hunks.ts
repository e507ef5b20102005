/** Turns pieces, which begin and end anywhere, into hunks of whole lines. */
import type { Hunk } from "../../../conflict/hunks";
import { mapSides, type Sides } from "../../../conflict/sides";
import { splitLines } from "../../../text/lines";
import { isOpen, type ResultPiece } from "./pieces";

export function hunksOfPieces(pieces: readonly ResultPiece[]): Hunk[] {
  const hunks: Hunk[] = [];
  const add = (hunk: Hunk): void => {
    const last = hunks.at(-1);
    if (
      hunk.kind === "clean" &&
      last?.kind === "clean" &&
      String(last.rules) === String(hunk.rules)
    )
      hunks[hunks.length - 1] = { ...last, text: last.text + hunk.text };
    else if (hunk.kind === "conflict" || hunk.text !== "") hunks.push(hunk);
  };
  let lines: ResultPiece[] = [];
  const close = (): void => {
    linesToHunks(lines).forEach(add);
    lines = [];
  };
  for (const piece of pieces) {
    const first = isOpen(piece) ? 0 : piece.text.indexOf("\n") + 1;
    if (isOpen(piece) || first === 0) {
      lines.push(piece);
      continue;
    }
    const last = piece.text.lastIndexOf("\n") + 1;
    for (const text of [piece.text.slice(0, first), piece.text.slice(first, last)]) {
      lines.push({ ...piece, text });
      close();
    }
    lines.push({ ...piece, text: piece.text.slice(last) });
  }
  close();
  return hunks;
}

function linesToHunks(pieces: readonly ResultPiece[]): Hunk[] {
  const textOf = (version: keyof Sides<unknown>): string =>
    pieces.map((piece) => (isOpen(piece) ? piece.texts[version] : piece.text)).join("");
  const open = pieces.find(isOpen);
  if (open)
    return narrowed(
      mapSides(open.texts, (_, version) => splitLines(textOf(version))),
      open.reason,
    );
  const rules = [...new Set(pieces.flatMap((piece) => (isOpen(piece) ? [] : (piece.rule ?? []))))];
  return [{ kind: "clean", text: textOf("ours"), ...(rules.length > 0 && { rules }) }];
}

/** Takes the lines that both sides start and end with out of the conflict. */
function narrowed({ base, ours, theirs }: Sides<string[]>, reason: string): Hunk[] {
  const [head, tail]: [string[], string[]] = [[], []];
  while (ours.length > 0 && ours[0] === theirs[0]) {
    if (base[0] === ours[0]) base.shift();
    theirs.shift();
    head.push(ours.shift()!);
  }
  while (ours.length > 0 && ours.at(-1) === theirs.at(-1)) {
    if (base.at(-1) === ours.at(-1)) base.pop();
    theirs.pop();
    tail.push(ours.pop()!);
  }
  const texts = mapSides({ base, ours, theirs }, (lines) => lines.join(""));
  return [
    { kind: "clean", text: head.join("") },
    ...(texts.ours === texts.theirs ? [] : [{ kind: "conflict" as const, ...texts, reason }]),
    { kind: "clean", text: tail.reverse().join("") },
  ];
}
