/** The state of an interactive run. */
import type { IndexState } from "../../git/operation/staging";
import type { StoredEntry } from "../../review/entry";
import type { FileFinding } from "../../scan/result";
import type { Place, Target } from "../file";
import type { Insights } from "./insights";
import type { Picking } from "./picking";
import type { Work } from "./work";

export interface Notice {
  readonly tone: "good" | "bad" | "plain";
  readonly text: string;
}

/** A file's bytes, or a symlink's target. */
export interface DiskState {
  readonly bytes: Uint8Array;
  readonly isSymlink: boolean;
  readonly permissions: number;
}

/** What accepting a file did to one path. */
export interface Change {
  readonly target: Target;
  readonly before: DiskState | undefined;
  readonly after: DiskState | undefined;
  /** What the index had, if that was changed. */
  readonly index: IndexState | undefined;
}

/** Takes back the accepting of one file. An edit that was carried has changed two paths. */
export interface Reversal {
  /** By key, as they were. `undefined` stands for a file that was not in the session. */
  readonly works: ReadonlyMap<string, Work | undefined>;
  readonly changes: readonly Change[];
  /** The file of the entry that was recorded for `review`. */
  readonly recorded?: string | undefined;
}

export interface Run {
  readonly place: Place;
  readonly stage: boolean;
  /** The run has every unmerged file of the repository, so its end is the operation's. */
  readonly isComplete: boolean;
  readonly insights: Insights;
}

export interface Session extends Run {
  readonly works: ReadonlyMap<string, Work>;
  /** By key: the driver's record of each file that it merged, wholly or in part. */
  readonly reviews: ReadonlyMap<string, StoredEntry>;
  /** The key of the file that is shown, or that the overview's cursor is on. */
  readonly at: string;
  /** More files may still be found. */
  readonly isSearching: boolean;
  readonly screen: "overview" | "file";
  /** It is shown in place of the screen. */
  readonly page?: "help" | "commits" | "review" | "suggestions" | undefined;
  /** The keys of the files whose suggestions that page shows. */
  readonly suggested?: readonly string[];
  readonly picking?: Picking | undefined;
  readonly filter: string;
  readonly isTypingFilter: boolean;
  readonly marked: ReadonlySet<string>;
  /** One for each key that accepted files, oldest first. */
  readonly steps: readonly (readonly Reversal[])[];
  /** What the checks of the whole merge found, and after which of the `steps`. */
  readonly checked?: {
    readonly steps: Session["steps"];
    readonly findings: readonly FileFinding[];
  };
  /** The operation was finished or aborted outside the resolver. */
  readonly hasEnded?: boolean;
  readonly showsBase: boolean;
  /** In rows of the screen. */
  readonly scroll: number;
  /** Shown until the next key. */
  readonly notice?: Notice | undefined;
  /** The key at hand was pressed before its screen was ready, so the user has not seen that. */
  readonly isKeyEarly?: boolean;
}

export function keyOf({ place, path }: Target): string {
  return `${place.root}/${path}`;
}

export function startSession(works: readonly Work[], run: Run): Session {
  return {
    ...run,
    works: new Map(works.map((work) => [keyOf(work.file.target), work])),
    at: keyOf(works[0]!.file.target),
    reviews: new Map(),
    isSearching: false,
    screen: works.length > 1 ? "overview" : "file",
    filter: "",
    isTypingFilter: false,
    marked: new Set(),
    steps: [],
    showsBase: false,
    scroll: 0,
  };
}

export function currentWork({ works, at }: Session): Work {
  return works.get(at)!;
}

/** Adds or replaces files, and leaves the screen where it is. */
export function withWorks(session: Session, changed: readonly Work[]): Session {
  const works = new Map(session.works);
  for (const work of changed) works.set(keyOf(work.file.target), work);
  return { ...session, works };
}

/** Adds a file so that it is the next one after another. */
export function withWorkAfter(session: Session, key: string, work: Work): Session {
  const added: [string, Work] = [keyOf(work.file.target), work];
  const others = [...session.works].filter(([one]) => one !== added[0]);
  const works = new Map(others.flatMap((entry) => (entry[0] === key ? [entry, added] : [entry])));
  return { ...session, works };
}

export function withWork(session: Session, work: Work): Session {
  return { ...withWorks(session, [work]), scroll: 0, picking: undefined };
}

export function opened(session: Session, at: string): Session {
  return { ...session, at, screen: "file", scroll: 0, picking: undefined };
}

export function told(session: Session, tone: Notice["tone"], text: string): Session {
  return { ...session, notice: { tone, text } };
}

export function withStep(session: Session, step: readonly Reversal[]): Session {
  return step.length > 0 ? { ...session, steps: [...session.steps, step] } : session;
}

/** The session as it was before these files were accepted. */
export function reversed(session: Session, reversals: readonly Reversal[]): Session {
  const works = new Map(session.works);
  for (const [key, work] of reversals.toReversed().flatMap((reversal) => [...reversal.works])) {
    if (work) works.set(key, work);
    else works.delete(key);
  }
  const steps = session.steps
    .map((step) => step.filter((reversal) => !reversals.includes(reversal)))
    .filter((step) => step.length > 0);
  const [at] = reversals[0]!.works.keys();
  const marked = new Set([...session.marked].filter((key) => works.has(key)));
  return { ...session, works, steps, marked, at: at!, scroll: 0, picking: undefined };
}
