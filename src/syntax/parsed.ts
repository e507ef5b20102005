import type { Span } from "../text/lines";
import type { Language } from "./language";
import type { Node } from "./node";

/** Something that makes a file unsound. The message holds no position, so versions can be compared. */
export interface Fault {
  readonly message: string;
  readonly spans: readonly Span[];
}

export interface Parsed {
  readonly text: string;
  readonly language: Language;
  readonly errors: readonly Fault[];
  /** There is no tree. */
  readonly broken: boolean;
  /** Built when first read, which costs several times as much as the parse. */
  readonly root: Node;
  /** In the order of the text. */
  readonly comments: readonly Span[];
}
