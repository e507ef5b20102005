import { writeSync } from "node:fs";
import { errorCode, fileFailure, pause } from "./files";

/** Writes without `process.stdout`, which is slow to set up and throws when its reader has gone. */
function write(descriptor: 1 | 2, text: string): void {
  const bytes = Buffer.from(text);
  for (let done = 0; done < bytes.length;) {
    try {
      done += writeSync(descriptor, bytes, done);
    } catch (error) {
      if (errorCode(error) === "EAGAIN") pause(2);
      else if (descriptor === 2 || errorCode(error) === "EPIPE") return;
      else throw fileFailure("write", "the output", error);
    }
  }
}

export function print(text: string): void {
  write(1, text);
}

export function printError(text: string): void {
  write(2, text);
}
