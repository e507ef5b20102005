/** The driver without yargs: for hooks/merge-driver, and for a plain `mergeward merge`. */
import { readMergeArguments, type MergeRequest } from "../driver/arguments";
import { runMerge } from "../driver/run";
import { serve as serveMerges } from "../driver/server";
import { exitWith } from "./exit";

export function serve(pipes: string | undefined): void {
  const hooks = (): typeof import("./hook-entry") => require("./hook.js");
  serveMerges(pipes, async () => hooks().findsNothing("pre-merge-commit"));
}

/** The other light bundles come here for it: see scripts/build.mjs. */
export const checkMerge: MergeChecks["checkMerge"] = (...args) =>
  (require("../merge-checks/check-merge") as MergeChecks).checkMerge(...args);
type MergeChecks = typeof import("../merge-checks/check-merge");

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
