/** A plain `mergeward resolve [paths]` without yargs, which would delay the first screen. */
import { runResolve } from "../resolver/resolve";
import { hasGit } from "../system/programs";
import { exitWith } from "./exit";
import { RESOLVE_EXIT } from "./resolve-exit";

/** Returns false, having done nothing, if there is a flag, or no Git. */
export function direct(paths: readonly string[]): boolean {
  if (!hasGit() || paths.some((path) => path.startsWith("-"))) return false;
  const plain = { pick: undefined, auto: false, list: false, stage: true, format: "text" } as const;
  const request = { ...plain, lockfiles: false, cwd: process.cwd(), paths };
  void exitWith(async () => RESOLVE_EXIT[await runResolve(request)]);
  return true;
}
