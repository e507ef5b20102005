import type { Session } from "../../decide/session";
import { fit, piece, scrolled, type Body, type Row, type Size } from "../parts/rows";

type Section = readonly [string, readonly (readonly [string, string])[]];

const LEAVE = [
  "q  Ctrl-C",
  "leave: decisions are saved as you go, the rest keep their markers",
] as const;

const OVERVIEW: readonly Section[] = [
  [
    "Decide the marked files, or else the one at ›",
    [
      ["o  t  b", "ours, theirs or both in each open conflict; then check and stage"],
      ["O  T", "for a file that needs a look: our or their whole file"],
      ["s", "take every suggestion"],
      ["m", "move the edit of a deleted file to where that file went"],
      ["g", "have the package manager write a lockfile anew"],
      ["u", "undo the last of these, or the last Enter"],
    ],
  ],
  [
    "Choose files",
    [
      ["↓ ↑  j k", "move; PgDn, PgUp, Home and End go further"],
      ["Tab", "next open file; with Shift, the previous one"],
      ["Enter", "open the file"],
      ["Space  a", "mark the file, or all that are listed"],
      ["/", "filter by path, kind of conflict or state"],
      ["Esc", "clear the filter and the marks"],
    ],
  ],
  ["Finish", [["c", "once every file is done: run the Git command that continues"], LEAVE]],
];

const FILE: readonly Section[] = [
  [
    "Decide",
    [
      ["o  t", "take ours, or theirs; in a rebase, theirs is your own commit"],
      ["O  T", "the same for all open conflicts; on a faulty result, the whole file"],
      ["b  B", "take both: ours first, or theirs first"],
      ["l", "pick lines from both sides, in any order"],
      ["s", "take the suggestion, where one is shown"],
      ["e", "edit the conflict in Git's editor; on the result, the whole file"],
      ["m  g", "move a deleted file's edit to where it went; regenerate a lockfile"],
      ["Enter", "on the result: write the file and stage it"],
      ["u", "undo the last decision in this file, or else the last Enter"],
    ],
  ],
  [
    "Look",
    [
      ["a", "show or hide the base, which both sides started from"],
      ["h", "show the commits that changed these lines"],
      ["v  x", "show what the driver merged here; on its review, go back to Git's"],
      ["n  p  → ←", "next or previous conflict"],
      ["↓ ↑  j k", "scroll a long conflict; PgDn, PgUp, Home and End go further"],
      ["Tab", "next file; with Shift, the previous one"],
      ["f  Esc", "the overview of all files"],
      LEAVE,
    ],
  ],
];

const PICKING: readonly Section[] = [
  [
    "Pick lines",
    [
      ["↓ ↑  j k", "move; Tab goes to the other side"],
      ["Space", "add the line to the end of the result, or drop it again"],
      ["o  t", "add the rest of ours or theirs; in a flat list, no line twice"],
      ["u", "drop the line that was added last"],
      ["Enter", "decide the conflict for these lines"],
      ["Esc", "go back without deciding"],
    ],
  ],
];

export function helpBody({ screen, picking, scroll }: Session, size: Size): Body {
  const sections = screen === "overview" ? OVERVIEW : picking ? PICKING : FILE;
  const all = sections.flatMap(([title, keys], at): Row[] => [
    ...(at > 0 ? [[]] : []),
    fit([piece(` ${title}`, "strong")], size.columns),
    ...keys.map(([key, effect]) =>
      fit([piece(`  ${key.padEnd(11)}`, "key"), piece(effect)], size.columns),
    ),
  ]);
  return scrolled([], all, size, scroll);
}
