/**
 * What hooks/driver-node.sh and Node.js say to each other. A request is `name=value` fields, each
 * ended by a NUL, and then an empty field. A reply is one line: `mergeward`, a word, and any text.
 */
import { readSync, writeSync } from "node:fs";
import type { VerifiedFile } from "../git/operation/verified";
import { pathFromBytes } from "../system/paths";
import { printable } from "../text/printable";

export interface Request {
  /**
   * `begin` opens a call: is the server fit for it? `check` asks whether a clean line merge can
   * stand, which needs no labels or settings. `merge` asks for the whole work. `commit` comes from
   * pre-merge-commit, with only a `folder`: `kept` says that the hook would find nothing.
   */
  readonly kind: "begin" | "check" | "merge" | "commit";
  /** The wrapper's working folder, which the file names start from. */
  readonly folder: string;
  readonly base: string;
  readonly theirs: string;
  /** Holds our side. Node.js makes it at `begin`, and deletes it once it has a result. */
  readonly original: string;
  /** Git's `%A`: our side at `begin`, and Git's merge after that. */
  readonly lines: string;
  /** The exit status of that merge. */
  readonly status: string;
  /** `exact`, or the diff algorithm of the `git merge-file` that stood in for `git merge`. */
  readonly mergedBy: string;
  /** How the wrapper merges lines for this Git command. The next `begin` gives it back. */
  readonly method: string;
  /** Where to write a result that is not Git's. */
  readonly answer: string;
  readonly path: string;
  readonly markerSize: string;
  readonly style: string;
  readonly baseLabel: string;
  readonly oursLabel: string;
  readonly theirsLabel: string;
  /** Empty where Git passed no labels, as before 2.44. */
  readonly hasLabels: string;
  /** The output of `git config --get-regexp`. */
  readonly config: string;
  /** Not empty if the user asked for Git's own merge, with `-X theirs` for one. */
  readonly gitsAlone: string;
  /** These three are as `read_caller` in hooks/driver-caller.sh sets them. */
  readonly command: string;
  readonly operands: string;
  readonly hasPaths: string;
  readonly gitDir: string;
}

export interface Reply {
  /**
   * `kept`: Git's merge stands. `clean`, `conflict`: the result is in the answer file. `unsure`: ask
   * again, with Git's exact merge. `flawed`: a check failed, so ask for a merge. `refused`: the text
   * says why there is no result.
   */
  readonly word: "ready" | "kept" | "clean" | "conflict" | "unsure" | "flawed" | "refused";
  readonly text?: string | undefined;
  /** A clean result that was checked, and is sound. It is not sent. */
  readonly verified?: VerifiedFile | undefined;
  /** Work for a server, while the wrapper acts on the reply. */
  readonly afterwards?: () => void;
}

const REQUEST_END = Buffer.from("\0\0");

/** Waits for one request, and the wrapper sends no other until it has the reply. */
export function readRequest(): Request | undefined {
  let bytes = Buffer.alloc(0);
  while (!bytes.subarray(-REQUEST_END.length).equals(REQUEST_END)) {
    const chunk = Buffer.allocUnsafe(4096);
    const length = readSync(0, chunk);
    if (length === 0) return undefined;
    bytes = Buffer.concat([bytes, chunk.subarray(0, length)]);
  }
  const fields = bytes.toString("latin1", 0, bytes.length - REQUEST_END.length).split("\0");
  const entries = fields.map((field) => {
    const name = field.slice(0, field.indexOf("="));
    const value = field.slice(name.length + 1);
    return [name, /[^\0-\x7f]/.test(value) ? pathFromBytes(Buffer.from(value, "latin1")) : value];
  });
  return Object.fromEntries(entries) as Request;
}

export function writeReply({ word, text = "" }: Reply): void {
  // The wrapper prints all but a refusal with `printf %b`, so that one reply can hold several lines.
  const lines = text.split("\n").map((line) => printable(line).replaceAll("\\", "\\\\"));
  const said = word === "refused" ? printable(text) : lines.join("\\n");
  // The leading line end parts the reply from anything that a preloaded module has printed.
  writeSync(1, `\nmergeward ${word} ${said}\n`);
}
