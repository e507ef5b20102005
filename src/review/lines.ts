/** An entry's review as lines of text, for whatever draws it. */
import { MERGE_RULES } from "../merge/rules";
import { splitLines, withoutLineEnd } from "../text/lines";
import { printable } from "../text/printable";
import type { StoredEntry } from "./entry";
import { placesOf, type Results, type ShownMerge } from "./places";
import { readVersions } from "./record";

export interface ReviewLine {
  /** Lines of `git`, `result` and `context` start with `-`, `+` and a space, as in a diff. */
  readonly kind: "heading" | "place" | "note" | "context" | "git" | "result";
  /** Safe to show on a terminal, and without its line end. */
  readonly text: string;
}

export function reviewLines(entry: StoredEntry): ReviewLine[] {
  const { number, path, command, labels } = entry;
  const title = `${path}: entry ${number}, ${command === "stash" ? "merge" : command || "merge"} of ${labels.theirs}`;
  return linesOfMerge(title, entry, readVersions(entry));
}

/** Unless `isOurs`, the result is what somebody else committed. */
export function linesOfMerge(
  title: string,
  entry: ShownMerge,
  results: Results,
  isOurs = true,
): ReviewLine[] {
  const { clean, cleanInGit, remark } = entry;
  const places = placesOf(entry, results);
  const code = (kind: ReviewLine["kind"], sign: string, text: string): ReviewLine[] =>
    splitLines(text).map((line) => ({ kind, text: sign + withoutLineEnd(line) }));
  const notes = [remark, isOurs && places.length === 0 && `mergeward ${inWords(entry.rules)}`];
  const lines: ReviewLine[] = [
    { kind: "heading", text: title },
    { kind: "heading", text: `--- Git's ${cleanInGit ? "clean merge" : "conflict"}` },
    {
      kind: "heading",
      text: `+++ ${isOurs ? "mergeward's result" : "what was committed"}${clean ? "" : ", with conflicts"}`,
    },
    ...notes.flatMap((text): ReviewLine[] => (text ? [{ kind: "note", text }] : [])),
    ...places.flatMap(({ line, rules, before, git, result, after }): ReviewLine[] => [
      { kind: "place", text: `@@ line ${line} @@ ${inWords(rules)}` },
      ...code("context", " ", before),
      ...code("git", "-", git),
      ...code("result", "+", result),
      ...code("context", " ", after),
    ]),
  ];
  return lines.map(({ kind, text }) => ({ kind, text: printable(text) }));
}

/** A later version may have recorded a rule that this one does not know. */
export function explainRule(rule: string): string {
  return (MERGE_RULES as Readonly<Record<string, string>>)[rule] ?? `applied the rule ${rule}`;
}

function inWords(rules: readonly string[]): string {
  return rules.map((rule) => `${explainRule(rule)} (${rule})`).join("; ");
}
