/** The usual scans without yargs, which takes longer to load than most scans take. */
import { FORMATS, type Format } from "../report/formats";
import { hasGit } from "../system/programs";
import { exitWith } from "./exit";
import { runScan, type ScanRequest } from "./run-scan";

/** Returns false, having done nothing, for any but the usual arguments, or if there is no Git. */
export function direct(args: readonly string[]): boolean {
  const request = hasGit() ? usualRequest(args) : undefined;
  if (request) void exitWith(() => runScan(request));
  return request !== undefined;
}

function usualRequest(args: readonly string[]): ScanRequest | undefined {
  const paths: string[] = [];
  let request: ScanRequest = { paths, format: "text" };
  for (let index = 0; index < args.length; index++) {
    const [word = "", value = ""] = args.slice(index, index + 2);
    if (word === "--") return { ...request, paths: [...paths, ...args.slice(index + 1)] };
    if (!word.startsWith("-")) paths.push(word);
    else if (/^--(?:staged|fix|strict)$/.test(word))
      request = { ...request, [word.slice(2)]: true };
    else if (word === "--format" && Object.hasOwn(FORMATS, value))
      request = { ...request, format: args[++index] as Format };
    else return undefined;
  }
  return request;
}
