/** The hooks without yargs: for the sh files in hooks/, and for a plain `mergeward hook NAME`. */
import { CHECK_NAMES, HOOK_NAMES, type HookName } from "../hook/hooks";
import { runHook, type Verdict } from "../hook/run";
import { hasGit } from "../system/programs";
import { COULD_NOT_RUN, exitWith, WRAPPED_EXIT } from "./exit";

export { findsNothing } from "../hook/run";

export const HOOK_EXIT: Readonly<Record<Verdict, number>> = {
  allowed: 0,
  refused: 1,
  failed: COULD_NOT_RUN,
};

export function wrapped(args: readonly string[]): void {
  run(HOOK_NAMES, args, {
    allowed: WRAPPED_EXIT.yes,
    refused: WRAPPED_EXIT.no,
    failed: WRAPPED_EXIT.no,
  });
}

/** Returns false, having done nothing, if no hook is named, help is wanted or there is no Git. */
export function direct(args: readonly string[]): boolean {
  return (
    hasGit() &&
    !args.includes("--help") &&
    !args.includes("-h") &&
    run(CHECK_NAMES, args, HOOK_EXIT)
  );
}

function run(
  names: readonly HookName[],
  [given, ...args]: readonly string[],
  codes: Readonly<Record<Verdict, number>>,
): boolean {
  const name = names.find((known) => known === given);
  if (name) void exitWith(async () => codes[await runHook(name, args)]);
  return name !== undefined;
}
