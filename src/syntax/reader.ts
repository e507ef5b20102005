import type { Dialect } from "./dialect";

/** What a place in a file is part of. A file that is not code is `prose` throughout. */
export type Context =
  "code" | "comment" | "string" | "regex" | "template" | "jsx-text" | "fence" | "cell" | "prose";

export interface Place {
  readonly context: Context;
  /** Inside a bracket, a template or an element. */
  readonly nested: boolean;
  /** The language as which a formatter may have rewritten the text here. */
  readonly dialect?: Dialect | undefined;
}

/**
 * Reads a text from start to end and says what each place is part of. It accepts any text.
 * `mark` exists because each side of a conflict continues from where the conflict began.
 */
export interface Reader {
  /** Offsets must not fall. */
  readTo(offset: number): Place;
  /** Passes over text as though it were not there. */
  skipTo(offset: number): void;
  /** Returns a function that brings back the present state, at the position then reached. */
  mark(): () => void;
}

/** For a text that is of one kind throughout. */
export function uniformReader(context: Context, dialect?: Dialect): Reader {
  return {
    readTo: () => ({ context, nested: false, dialect }),
    skipTo: () => {},
    mark: () => () => {},
  };
}
