/** Every key, with what it does. Bindings take their keys from here, and the help is this list. */

export interface Key {
  /** A character, or a name such as `enter`. The first one is shown in the footer. */
  readonly keys: readonly string[];
  /** Neighbours with the same text share a row. */
  readonly help: string;
}

const key = (keys: string, help: string): Key => ({
  keys: keys.split(" ").map((name) => (name === "space" ? " " : name)),
  help,
});

/** Keys that go together, such as the two directions of one move. */
function together<Name extends string>(
  keys: Record<Name, string>,
  help: string,
): Record<Name, Key> {
  const entries = Object.entries<string>(keys).map(([name, own]) => [name, key(own, help)]);
  return Object.fromEntries(entries) as Record<Name, Key>;
}

export const ANYWHERE = {
  ...together(
    { down: "down j", up: "up k" },
    "move or scroll; so do the wheel, PgDn, PgUp, Home and End",
  ),
  help: key("?", "show or close this help"),
  quit: key("q", "leave, as Ctrl-C does: decisions are saved, the rest keep markers"),
};

export const DECIDE_FILES = {
  ...together(
    { ours: "o", theirs: "t", both: "b" },
    "ours, theirs or both in each open conflict; then check and stage",
  ),
  ...together(
    { ourFile: "O", theirFile: "T" },
    "for a file that needs a look: our or their whole file",
  ),
  suggestions: key("s", "show every suggestion, and then take them"),
  move: key("m", "move the edit of a deleted file to where that file went"),
  regenerate: key("g", "have the package manager write a lockfile anew"),
  undo: key("u", "undo the last of these, or the last Enter"),
  finish: key("F", "in all files: combine, take higher versions, regenerate; no undo"),
  continue: key("c", "once every file is done: run the Git command that continues"),
};

export const CHOOSE_FILES = {
  ...together({ next: "tab n", previous: "shift-tab p" }, "next or previous open file"),
  open: key("enter right", "open the file"),
  inProject: key("E", "open the file in your editor, at its first conflict"),
  ...together({ mark: "space", markAll: "a" }, "mark the file, or all that are listed"),
  filter: key("/", "filter by path, kind of conflict or state"),
  clear: key("escape", "clear the filter and the marks"),
  reload: key("r", "read the files and the index again; a change does so too"),
};

export const DECIDE = {
  ...together(
    { ours: "o", theirs: "t" },
    "take ours, or theirs; in a rebase, theirs is your own commit",
  ),
  ...together(
    { allOurs: "O", allTheirs: "T" },
    "the same for all open conflicts; on a faulty result, the whole file",
  ),
  ...together({ both: "b", bothReversed: "B" }, "take both: ours first, or theirs first"),
  lines: key("l", "pick lines from both sides, in any order"),
  suggestion: key("s", "take the suggestion, where one is shown"),
  ...together(
    { edit: "e", inProject: "E" },
    "edit the conflict alone; or the real file, at the conflict's line",
  ),
  ...together(
    { move: "m", regenerate: "g" },
    "move a deleted file's edit to where it went; regenerate a lockfile",
  ),
  ...together(
    { keep: "k", reload: "r" },
    "keep a file without markers as it is; read a changed file again",
  ),
  accept: key("enter", "on the result: write the file and stage it"),
  undo: key("u", "undo the last decision in this file, or else the last Enter"),
};

export const LOOK = {
  base: key("a", "show or hide the base, which both sides started from"),
  commits: key("h", "show the commits that changed these lines"),
  ...together(
    { review: "v", unmerge: "x" },
    "show what the driver merged here; on its review, go back to Git's",
  ),
  ...together({ next: "n right", previous: "p left" }, "next or previous conflict"),
  ...together({ nextFile: "tab", previousFile: "shift-tab" }, "next or previous file"),
  files: key("f escape", "the overview of all files"),
};

export const PICK = {
  line: key("space", "add the line to the end of the result, or drop it again"),
  ...together(
    { ours: "o", theirs: "t" },
    "add the rest of ours or theirs; in a flat list, no line twice",
  ),
  otherSide: key("tab", "go to the other side"),
  undo: key("u", "drop the line that was added last"),
  done: key("enter", "decide the conflict for these lines"),
  cancel: key("escape l", "go back without deciding"),
};

/** By screen, and then by title. */
export const KEYS_OF_SCREENS: Readonly<
  Record<"overview" | "file" | "picking", Readonly<Record<string, Readonly<Record<string, Key>>>>>
> = {
  overview: {
    "Decide the marked files, or else the one at ›": DECIDE_FILES,
    "Choose files": { ...CHOOSE_FILES, ...ANYWHERE },
  },
  file: { Decide: DECIDE, Look: { ...LOOK, ...ANYWHERE } },
  picking: { "Pick lines": { ...PICK, ...ANYWHERE } },
};
