/** What is costly to find out about a file. Each is found when first asked for, and then kept. */
import { withBases } from "./base";
import { resultOf, type Decisions } from "../decide/decision";
import type { Conflict, Problem, TextFile } from "../file";
import { findProblems } from "./problems";
import type { TextWork } from "../decide/session";
import { suggest, type Suggestion } from "./suggest";

/** In bytes. A suggestion costs a merge of the whole file, and the next key waits for it. */
const LARGEST_WITH_SUGGESTIONS = 512 * 1024;

const bases = new WeakMap<TextFile, TextFile>();
const suggestions = new WeakMap<Conflict, Suggestion | undefined>();
const problems = new WeakMap<Decisions, Problem[]>();

function remembered<K extends object, V>(store: WeakMap<K, V>, key: K, find: () => V): V {
  if (!store.has(key)) store.set(key, find());
  return store.get(key)!;
}

function fileWithBases(file: TextFile): TextFile {
  return remembered(bases, file, () => withBases(file));
}

/** The conflict that is shown, with its base where that is certain. */
export function conflictOf({ file, cursor }: TextWork): Conflict {
  return fileWithBases(file).conflicts[cursor]!;
}

/** Keeping it means that `s` takes exactly what was shown. */
export function suggestionOf(work: TextWork): Suggestion | undefined {
  if ((work.file.onDisk?.length ?? 0) > LARGEST_WITH_SUGGESTIONS) return undefined;
  return remembered(suggestions, conflictOf(work), () =>
    suggest(fileWithBases(work.file), work.decisions, work.cursor, "all"),
  );
}

export function problemsOf({ file, decisions }: TextWork): Problem[] {
  return remembered(problems, decisions, () =>
    findProblems({ ...file.format, text: resultOf(file, decisions).text }, file),
  );
}
