import type { Node } from "../../../syntax/node";
import type { List } from "../../../syntax/parts";

/** What makes an entry of a list the same entry in every version, wherever it stands. */
export interface Name {
  /** Two entries with one key are one entry. A sorted list is sorted by it. */
  readonly key: string;
  /** Entries of a lower rank go first: a directive, then imports. */
  readonly rank?: number;
  /** Its place among the others has no effect, so an edit may follow it when it moves. */
  readonly movable?: boolean;
  /** An entry with another key and much the same text is this entry, renamed. */
  readonly renamable?: boolean;
  /** It runs code where it stands, so two such entries do not commute. */
  readonly hasEffect?: boolean;
}

export const DIRECTIVE_RANK = -2;

/** Says which entries go by name, so that both sides may add and remove them in one place. */
export interface NameRule {
  readonly id: string;
  nameOf(node: Node, list: List, path: string): Name | undefined;
}

export function isStatementList(list: List): boolean {
  return /^(?:Program|BlockStatement|TSModuleBlock)\.body$/.test(list.id);
}
