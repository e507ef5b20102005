/** Asks a worker thread, so that no key waits for the merge of a large file. */
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Worker } from "node:worker_threads";
import type { TextFile } from "../file";
import type { ANSWERS, Question, Request, Topic } from "./questions";

export type Answer<T extends Topic> = ReturnType<(typeof ANSWERS)[T]>;

export interface Thread {
  /** One question at a time. After `stop`, an open question is never answered. */
  ask<T extends Topic>(topic: T, file: TextFile, question: Question): Promise<Answer<T>>;
  /** The next question starts a new thread. */
  stop(): void;
}

/** As large as the main thread's, which the parser's limit on nesting is made for. */
const STACK_MEGABYTES = 8;

export function studyThread(): Thread {
  let running: { worker: Worker; sent: Map<TextFile, number> } | undefined;
  const stop = (): void => {
    void running?.worker.removeAllListeners("message").terminate();
    running = undefined;
  };
  const askWorker = <T>(topic: Topic, file: TextFile, question: Question): Promise<T> =>
    new Promise((answered, failed) => {
      const { worker, sent } = (running ??= { worker: startWorker(), sent: new Map() });
      const isNew = !sent.has(file);
      if (isNew) sent.set(file, sent.size);
      const fileNumber = sent.get(file)!;
      worker.once("error", failed).once("message", (answer: T) => {
        worker.off("error", failed);
        answered(answer);
      });
      const request: Request = { topic, question, fileNumber, file: isNew ? file : undefined };
      worker.postMessage(request, []);
    });
  return {
    stop,
    async ask<T extends Topic>(topic: T, file: TextFile, question: Question) {
      try {
        return await askWorker<Answer<T>>(topic, file, question);
      } catch {
        // Where no thread can start, the keys wait. A fault of ours is thrown again here.
        stop();
        return (await import("./questions")).ANSWERS[topic](file, question) as Answer<T>;
      }
    },
  };
}

/** A thread that is stopped cannot delete the files of its line merge, so it gets its own folder. */
function startWorker(): Worker {
  const folder = mkdtempSync(join(tmpdir(), "mergeward-study-"));
  const threads = process.getBuiltinModule("node:worker_threads");
  const worker = new threads.Worker(join(__dirname, "resolve-worker.js"), {
    env: { ...process.env, TMPDIR: folder, TEMP: folder },
    resourceLimits: { stackSizeMb: STACK_MEGABYTES },
  });
  return worker.on("exit", () => rmSync(folder, { recursive: true, force: true }));
}
