import type { Sides } from "../../conflict/sides";
import type { Tree } from "../../syntax/tree";
import type { Piece } from "./pieces";

export interface StructureOptions {
  readonly path: string;
  /** Also make the combinations that are only suggestions. */
  readonly loose: boolean;
}

/** Lists hold nodes and nodes hold lists, so the list's merge is handed the node's. */
export interface Context extends StructureOptions {
  mergeNodes(trees: Sides<Tree>): Piece[];
  /** For a node that both sides added. `undefined` if they cannot be made one. */
  mergeAdded(ours: Tree, theirs: Tree): Piece[] | undefined;
}
