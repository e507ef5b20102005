/** The driver without yargs: for hooks/merge-driver, and for a plain `mergeward merge`. */
import { readMergeArguments, type MergeRequest } from "../driver/arguments";
import { runMerge } from "../driver/run";
import { exitWith } from "./exit";

export { serve } from "../driver/server";

/** Returns false, having done nothing, for `--help` and for mistakes: yargs explains those. */
export function direct(args: readonly string[]): boolean {
  let request: MergeRequest;
  try {
    request = readMergeArguments(args);
  } catch {
    return false;
  }
  void exitWith(() => (runMerge(request) ? 0 : 1));
  return true;
}
