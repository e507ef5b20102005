/** The entry of dist/resolve-worker.js. It answers one question at a time. */
import { parentPort } from "node:worker_threads";
import type { TextFile } from "../file";
import { ANSWERS, type Request } from "./questions";

const files = new Map<number, TextFile>();

parentPort!.on("message", ({ topic, question, fileNumber, file }: Request) => {
  if (file) files.set(fileNumber, file);
  // The rule below is about windows: a worker's port has no origin.
  // oxlint-disable-next-line unicorn/require-post-message-target-origin
  parentPort!.postMessage(ANSWERS[topic](files.get(fileNumber)!, question));
});
