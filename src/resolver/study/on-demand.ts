/** Finds in the background what a screen has asked for, and only that. */
import { setImmediate as nextTurn } from "node:timers/promises";
import type { Side } from "../../conflict/sides";
import { Failure } from "../../failure";
import type { StoredEntry } from "../../review/entry";
import type { ReviewLine } from "../../review/lines";
import type { Advice, Authorship, Insights, Move } from "../decide/insights";
import type { Problem, TextFile } from "../file";
import { findAuthors } from "./authors";
import { findMoves } from "./moves";
import { pastsByPlace } from "./past";
import type { Placed } from "./questions";
import { studyThread } from "./thread";

export interface OnDemand extends Insights {
  /** Starts on what was asked for since the last call, and then on what `lookAhead` asks for. */
  work(lookAhead: () => void): void;
  close(): void;
}

/** Each lane does one job at a time, so that a held key leaves no queue behind. */
type Lane = "merges" | "authors" | "moves" | "reviews";

interface Job {
  readonly lane: Lane;
  /** A job for another subject may end this one. */
  readonly subject: object;
  readonly run: () => Promise<void>;
}

/** A merge that has taken this many milliseconds gives way to what the screen now waits for. */
const PATIENCE = 1500;

/** `settled` gets a promise for each job that ends, and is called when a job has run for long. */
export function insightsOnDemand(settled: (job: Promise<void>) => void): OnDemand {
  const thread = studyThread();
  const closing = new AbortController();
  const running = new Map<Lane, { readonly job: Job; readonly since: number }>();
  let wanted: Job[] = [];

  const cache = <V>(lane: Lane) => {
    const found = new WeakMap<object, V>();
    return (key: object, subject: object, find: () => Promise<V>): V | undefined => {
      const run = async (): Promise<void> => void found.set(key, await find());
      if (!found.has(key)) wanted.push({ lane, subject, run });
      return found.get(key);
    };
  };
  const places = cache<Placed>("merges");
  const advice = cache<Advice>("merges");
  const problems = cache<Problem[]>("merges");
  const proposals = cache<ReviewLine[]>("merges");
  const authors = cache<Record<Side, Authorship>>("authors");
  const moves = cache<Move[]>("moves");
  const reviews = cache<ReviewLine[]>("reviews");
  const pastsAt = pastsByPlace(closing.signal);
  const placed = (file: TextFile, index: number): Placed | undefined =>
    places(file.conflicts[index]!, file, () => thread.ask("place", file, { index, decisions: [] }));

  const start = (job: Job): void => {
    running.set(job.lane, { job, since: Date.now() });
    const timer = setTimeout(() => settled(Promise.resolve()), PATIENCE + 1).unref();
    // Many jobs need no process, and would follow each other with no turn for a key between them.
    const done = nextTurn().then(() => (closing.signal.aborted ? undefined : job.run()));
    const end = (): void => {
      clearTimeout(timer);
      running.delete(job.lane);
      settled(done);
    };
    done.then(end, end);
  };

  return {
    withBase: (file, index) => placed(file, index)?.conflict,
    advice: (file, decisions, index) =>
      placed(file, index) &&
      advice(file.conflicts[index]!, file, () => thread.ask("advice", file, { index, decisions })),
    problems: (file, decisions) =>
      problems(decisions, decisions, () => thread.ask("problems", file, { index: 0, decisions })),
    proposal: (file, decisions) =>
      proposals(decisions, decisions, () => thread.ask("proposal", file, { index: 0, decisions })),
    authors(file, index) {
      const isOfLines = file.kind === "text" && index !== undefined;
      const place = isOfLines ? placed(file, index) : undefined;
      if (isOfLines && !place) return undefined;
      return authors(place ?? file, file, () =>
        findAuthors(pastsAt(file.target.place), file, place),
      );
    },
    moves: (file) =>
      file.reason === "one-sided"
        ? moves(file.stages, file, () => findMoves(pastsAt(file.target.place), file))
        : [],
    review: (entry) => reviews(entry, entry, () => readReview(entry)),
    work(lookAhead) {
      const [merging, urgent] = [
        running.get("merges"),
        wanted.find(({ lane }) => lane === "merges"),
      ];
      const isInTheWay = merging && urgent && urgent.subject !== merging.job.subject;
      if (isInTheWay && Date.now() - merging.since > PATIENCE) {
        thread.stop();
        running.delete("merges");
      }
      lookAhead();
      for (const job of wanted) if (!running.has(job.lane)) start(job);
      wanted = [];
    },
    close() {
      closing.abort();
      thread.stop();
    },
  };
}

async function readReview(entry: StoredEntry): Promise<ReviewLine[]> {
  try {
    return (await import("../../review/lines")).reviewLines(entry);
  } catch (error) {
    if (error instanceof Failure) return [{ kind: "note", text: error.message }];
    throw error;
  }
}
