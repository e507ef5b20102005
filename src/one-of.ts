import { Failure } from "./failure";

/** Returns `value` if it is one of `choices`. `what` starts the message if it is not. */
export function oneOf<T extends string>(value: unknown, choices: readonly T[], what: string): T {
  const choice = choices.find((candidate) => candidate === value);
  if (choice !== undefined) return choice;
  throw new Failure(`${what} is ${JSON.stringify(value)}. Use one of: ${choices.join(", ")}.`);
}
