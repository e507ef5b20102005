import { Failure, messageOf } from "../failure";
import { printError } from "../system/output";
import { printable } from "../text/printable";

export const COULD_NOT_RUN = 2;

/**
 * Node.js exits with 1 when it cannot even load a script, and with 0 when the script is empty. So
 * the sh entry points get their answers as codes that nothing else produces.
 */
export const WRAPPED_EXIT = { yes: 40, no: 41 } as const;

/** Runs a command, and turns what it throws into a message and exit code 2. */
export async function exitWith(command: () => number | Promise<number>): Promise<void> {
  try {
    process.exitCode = await command();
  } catch (error) {
    const text =
      error instanceof Failure
        ? error.message
        : `internal error: ${(error instanceof Error && error.stack) || messageOf(error)}`;
    printError(`mergeward: ${text.split("\n").map(printable).join("\n")}\n`);
    process.exitCode = COULD_NOT_RUN;
  }
}
