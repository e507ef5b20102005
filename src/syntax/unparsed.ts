import { ParserUnavailable } from "./binding";
import { LimitPassed } from "./limits";

/** `undefined` where a file is too large or deep for the parser, or that will not load. */
export function unlessUnparsed<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if ([LimitPassed, ParserUnavailable, RangeError].some((kind) => error instanceof kind))
      return undefined;
    throw error;
  }
}
