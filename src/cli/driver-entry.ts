/** The driver without yargs: for hooks/merge-driver, and for a plain `mergeward merge`. */
import { refineMerge, runMerge, type MergeRequest } from "../driver/run";
import { AUTO_LEVELS } from "../merge/options";
import { exitWith, WRAPPED_EXIT } from "./exit";

/** The arguments are those that hooks/merge-driver passes. */
export function wrapped(args: readonly string[]): void {
  const [
    base = "",
    ours = "",
    theirs = "",
    size,
    path,
    baseLabel,
    oursLabel,
    theirsLabel,
    lines = "",
    status,
    config = "",
  ] = args;
  const labels = { base: baseLabel, ours: oursLabel, theirs: theirsLabel };
  const request = { files: { base, ours, theirs }, path, markerSize: Number(size), labels };
  void exitWith(
    () =>
      WRAPPED_EXIT[refineMerge(request, { config, lines, status: Number(status) }) ? "yes" : "no"],
  );
}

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
    else if (flag === "--marker-size" && /^[1-9]\d*$/.test(value ?? ""))
      request = { ...request, markerSize: Number(value) };
    else if (flag === "--auto" && auto) request = { ...request, auto };
    else return undefined;
  }
  return request;
}
