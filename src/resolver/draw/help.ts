import { fit, piece, type Body, type Row, type Size } from "./rows";

const SECTIONS: readonly (readonly [string, readonly (readonly [string, string])[]])[] = [
  [
    "Decide",
    [
      ["o  t", "take ours, or theirs; in a rebase, theirs is your own commit"],
      ["b  B", "take both: ours first, or theirs first"],
      ["s", "take the suggestion, where one is shown"],
      ["e", "edit the conflict in Git's editor; on the result, the whole file"],
      ["u", "undo the last decision in this file"],
      ["Enter", "on the result: write the file and stage it"],
    ],
  ],
  [
    "Look",
    [
      ["a", "show or hide the base, which both sides started from"],
      ["n  p  → ←", "next or previous conflict"],
      ["↓ ↑", "scroll a long conflict; PgDn, PgUp, Home and End go further"],
      ["Tab", "next file; with Shift, the previous one"],
    ],
  ],
  ["Leave", [["q  Ctrl-C", "decisions are saved as you go; the rest keep their markers"]]],
];

export function helpBody({ columns, rows }: Size, scroll: number): Body {
  const all = SECTIONS.flatMap(([title, keys]): Row[] => [
    [],
    [piece(` ${title}`, "strong")],
    ...keys.map(([key, effect]) =>
      fit([piece(`   ${key.padEnd(11)}`, "key"), piece(effect)], columns),
    ),
  ]);
  const longestScroll = Math.max(0, all.length - rows);
  const shown = all.slice(Math.min(scroll, longestScroll)).slice(0, rows);
  return { bands: [[{ width: columns, rows: shown }]], longestScroll, page: Math.max(1, rows - 1) };
}
