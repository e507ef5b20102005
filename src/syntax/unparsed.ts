import { ParserUnavailable } from "./binding";
import { LimitPassed } from "./limits";

/** Gives `otherwise` where a file is too large or deep for the parser, or that will not load. */
export function unlessUnparsed<T>(work: () => T, otherwise: T): T {
  try {
    return work();
  } catch (error) {
    if ([LimitPassed, ParserUnavailable, RangeError].some((kind) => error instanceof kind))
      return otherwise;
    throw error;
  }
}
