/** The driver without yargs: for hooks/merge-driver, and for a plain `mergeward merge`. */
import { runMerge, type MergeRequest } from "../driver/run";
import { AUTO_LEVELS } from "../merge/options";
import { exitWith } from "./exit";

export { serve } from "../driver/server";

/** Returns false, having done nothing, for any but the usual arguments: yargs explains those. */
export function direct(args: readonly string[]): boolean {
  const request = usualRequest(args);
  if (request) void exitWith(() => (runMerge(request) ? 0 : 1));
  return request !== undefined;
}

function usualRequest([base, ours, theirs, ...flags]: readonly string[]): MergeRequest | undefined {
  if (!base || !ours || !theirs || [base, ours, theirs].some((file) => file.startsWith("-")))
    return undefined;
  let request: MergeRequest = { files: { base, ours, theirs } };
  for (let index = 0; index < flags.length; index += 2) {
    const [flag, value] = [flags[index], flags[index + 1]];
    const auto = AUTO_LEVELS.find((level) => level === value);
    if (flag === "--path" && value) request = { ...request, path: value };
    else if (flag === "--output" && value && !value.startsWith("-"))
      request = { ...request, output: value };
    else if (flag === "--marker-size" && /^[1-9]\d*$/.test(value ?? ""))
      request = { ...request, markerSize: Number(value) };
    else if (flag === "--auto" && auto) request = { ...request, auto };
    else return undefined;
  }
  return request;
}
