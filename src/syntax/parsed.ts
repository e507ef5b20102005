import type { Span } from "../text/lines";
import type { Node } from "./tree/node";

/** Something that makes a file unsound. The message holds no position, so versions can be compared. */
export interface Fault {
  readonly message: string;
  readonly spans: readonly Span[];
  /** The message is a parser's, and not one of our checks'. */
  readonly isSyntaxError?: boolean;
  /** It is wrong only as an accident: a person may choose to reword what a release lists. */
  readonly mayBeMeant?: boolean;
  /** Only the line merge makes this fault, so a sound merge by syntax may take its place. */
  readonly isMendedByCombining?: boolean;
}

export interface Parsed {
  readonly errors: readonly Fault[];
  /** Absent after an error that the parser cannot recover from. */
  readonly root: Node | undefined;
}
