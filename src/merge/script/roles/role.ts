import type { Node } from "../../../syntax/tree/node";
import type { MergeRule } from "../../rules";

/** What an item of a list is, if it is known by a name and not by its place. */
export interface Role {
  readonly kind: RoleKind;
  /** What people call it, and sort it by. */
  readonly name: string;
  /** Two items of a list with one key are versions of each other. */
  readonly key: string;
  readonly placement: Placement;
  /** Whether two that both sides add with one key may pool their contents, as two imports do. */
  readonly pools?: boolean;
}

/**
 * - `anywhere`: it means the same wherever it stands, as a function declaration does.
 * - `among-names`: it may change places with other named items, but not with a step or a spread.
 * - `step`: it acts or depends on the moment, as `const a = await next()` does.
 */
export type Placement = "anywhere" | "among-names" | "step";

/** One way to know items by name. */
export interface RoleKind {
  readonly rule: MergeRule;
  /** Of two insertions in one place, the lower rank goes first. Default: 0. */
  readonly rank?: number;
  /** Blank lines part them into groups, each with an order of its own. */
  readonly isGrouped?: boolean;
  /** Their order is the author's, even where it happens to be alphabetical. */
  readonly isNeverSorted?: boolean;
  identify(node: Node, path: string): Identity | undefined;
}

export type Identity = Omit<Role, "kind" | "key"> & { readonly variant?: readonly unknown[] };

export function isStatement({ parent, field }: Node): boolean {
  return field === "consequent" || (field === "body" && !parent!.type.endsWith("Body"));
}
