import { readFileSync } from "node:fs";
import { isatty } from "node:tty";
import { Failure } from "../failure";
import type { RefUpdate } from "../scan/push";

const OBJECT_ID = /^(?:[0-9a-f]{40}|[0-9a-f]{64})$/;

/** Reads the refs that Git gives a push hook on standard input. */
export function readUpdates(hook: "pre-push" | "pre-receive"): RefUpdate[] {
  if (isatty(0))
    throw new Failure(
      `${hook} reads refs from Git on standard input. To check by hand, use scan --range A..B.`,
    );
  const lines = readFileSync(0, "utf8")
    .split(/\r?\n/)
    .filter((line) => line !== "");
  // The pre-commit framework keeps standard input to itself, and passes one ref in variables.
  const { PRE_COMMIT_TO_REF, PRE_COMMIT_LOCAL_BRANCH } = process.env;
  const to = PRE_COMMIT_TO_REF ?? PRE_COMMIT_LOCAL_BRANCH;
  if (lines.length === 0 && to) return [{ from: "0".repeat(40), to }];
  return lines.map((line) => {
    const words = line.split(" ");
    // The local ref is as the user typed it, and so may hold spaces: count from the end.
    const [from = "", to = ""] = hook === "pre-push" ? [words.at(-1), words.at(-3)] : words;
    if (OBJECT_ID.test(from) && OBJECT_ID.test(to)) return { from, to };
    throw new Failure(
      `Cannot read this line of ${hook}'s input: "${line}". Pass on Git's input unchanged.`,
    );
  });
}
