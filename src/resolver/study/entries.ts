/** What the screen shows of each conflict, as data for a list. */
import { join } from "node:path";
import { mapSides, type Side, type Sides } from "../../conflict/sides";
import type { Commit } from "../../git/history/side-history";
import { reasonByLines } from "../../merge/reasons";
import { relativePath } from "../../system/paths";
import { decode } from "../../text/encoding";
import { splitLines } from "../../text/lines";
import { count } from "../../text/printable";
import { destinationOf } from "../decide/insights";
import { describeWhole } from "../decide/status";
import {
  causeOf,
  type ConflictedFile,
  type TextFile,
  type WholeFile,
  type WholeReason,
} from "../file";
import { findAuthors } from "./authors";
import { idOfFile, idsOfConflicts } from "./ids";
import { findMoves } from "./moves";
import { pastsByPlace, type Pasts } from "./past";
import { ANSWERS, withExactBases, type Placed } from "./questions";

export interface Entry extends Sides<string | null> {
  readonly id: string;
  readonly path: string;
  readonly kind: "text" | "malformed" | "unstaged" | WholeReason;
  readonly line: number | null;
  readonly endLine: number | null;
  readonly message: string;
  readonly reason: string;
  readonly suggestion: string | null;
  readonly movedTo: string | null;
  readonly labels: Sides<string> | null;
  readonly commits: Readonly<Record<Side, readonly Omit<Commit, "body">[]>> | null;
}

const NO_TEXT = { line: null, endLine: null, ours: null, base: null, theirs: null, labels: null };
const NO_ADVICE = { suggestion: null, movedTo: null, commits: null };

/** Each costs a merge of the whole file, and walks through its history. */
const MOST_STUDIED_IN_A_FILE = 200;
const MOST_BYTES_STUDIED_IN_A_FILE = 16 * 1024 * 1024;

export async function entriesOf(
  files: readonly ConflictedFile[],
  withCommits: boolean,
): Promise<Entry[]> {
  const pastsAt = pastsByPlace(new AbortController().signal);
  const entries: Entry[] = [];
  for (const file of files) {
    const pasts = pastsAt(file.target.place);
    const commitsOf = async (placed?: Placed): Promise<Entry["commits"]> => {
      if (!withCommits || !causeOf(file.target, placed?.conflict)) return null;
      const { ours, theirs } = await findAuthors(pasts, file, placed);
      const brief = ({ id, author, date, subject }: Commit): Omit<Commit, "body"> => {
        return { id, author, date, subject };
      };
      return { ours: ours.commits.map(brief), theirs: theirs.commits.map(brief) };
    };
    if (file.kind === "whole")
      entries.push({ ...(await wholeEntry(file, pasts)), commits: await commitsOf() });
    else for (const entry of await textEntries(file, commitsOf)) entries.push(entry);
  }
  return entries;
}

async function wholeEntry(file: WholeFile, pasts: Pasts): Promise<Entry> {
  const { target, reason: kind, contents } = file;
  const move = destinationOf(file, kind === "one-sided" ? await findMoves(pasts, file) : []);
  const movedTo = move ? relativePath(process.cwd(), join(target.place.root, move.path)) : null;
  const message = describeWhole(file);
  const perhaps = move?.kind === "perhaps replaced by" ? "may have " : "";
  return {
    id: idOfFile(file),
    path: target.shown,
    kind,
    ...NO_TEXT,
    ...mapSides(contents, (bytes) => (bytes && decode(bytes)?.text) ?? null),
    message,
    reason: move ? `${message}; ${move.side} ${perhaps}moved it to ${movedTo}` : message,
    ...NO_ADVICE,
    movedTo,
  };
}

async function textEntries(
  file: TextFile,
  commitsOf: (placed: Placed) => Promise<Entry["commits"]>,
): Promise<Entry[]> {
  const path = file.target.shown;
  const plain = (kind: Entry["kind"], message: string, line: number | null): Entry => {
    const id = idOfFile(file);
    return { id, path, kind, ...NO_TEXT, line, message, reason: message, ...NO_ADVICE };
  };
  const entries = file.malformed.map(({ line, message }) => plain("malformed", message, line));
  const size = file.onDisk?.length ?? 0;
  const studied = Math.min(MOST_STUDIED_IN_A_FILE, MOST_BYTES_STUDIED_IN_A_FILE / size);
  for (const [index, id] of idsOfConflicts(file).entries()) {
    const conflict = withExactBases(file).conflicts[index]!;
    const { line, text, ours, base, theirs, labels } = conflict;
    const question = index < studied ? { index, decisions: [] } : undefined;
    const advice = question && ANSWERS.advice(file, question);
    const sizes = [ours, theirs].map((side) => count(splitLines(side).length, "line"));
    entries.push({
      id,
      path,
      kind: "text",
      line,
      endLine: line + splitLines(text).length - 1,
      ours,
      base: base ?? null,
      theirs,
      labels: { ...labels, base: base === undefined ? "" : labels.base },
      message: `conflict: ours has ${sizes[0]}, theirs ${sizes[1]}`,
      reason: advice?.reason ?? reasonByLines(conflict),
      suggestion: advice?.suggestion?.text ?? null,
      movedTo: null,
      commits: question ? await commitsOf(ANSWERS.place(file, question)) : null,
    });
  }
  if (entries.length > 0) return entries.sort((a, b) => a.line! - b.line!);
  const unstaged = plain("unstaged", "has no markers left, but is not staged", null);
  const [problem] = ANSWERS.problems(file, { index: 0, decisions: [] });
  return [problem ? { ...unstaged, line: problem.line, reason: problem.message } : unstaged];
}
