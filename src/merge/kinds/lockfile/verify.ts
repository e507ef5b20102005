/** What is wrong with a lockfile that Git merged cleanly, or that a manager wrote. */
import { basicFaults, type LockFault } from "./faults";
import { graphOf } from "./graph";
import { Unreadable, type Format, type Graph } from "./lock";
import { emptyMemory } from "./memory";
import { readLock } from "./read";

/**
 * Returns a function from a text to its faults that no side has. A false alarm stops a good merge,
 * so only what would break an install counts, and nothing does if a side cannot be read.
 */
export function verifier(
  sideTexts: readonly string[],
  format: Format,
): (text: string) => LockFault[] {
  const memory = emptyMemory();
  const read = (text: string): Graph | Unreadable => {
    try {
      return graphOf(readLock(text, format, memory), format, memory);
    } catch (error) {
      if (error instanceof Unreadable) return error;
      throw error;
    }
  };
  let first: Graph | Unreadable | undefined;
  let others: (Graph | Unreadable)[] | undefined;
  let known: LockFault[] | undefined;
  return (text) => {
    first ??= read(sideTexts[0]!);
    if (first instanceof Unreadable) return [];
    const graph = read(text);
    // Most merges are sound, and comparing with one side spares them most of the work.
    if (!(graph instanceof Unreadable) && basicFaults(graph, [first]).length === 0) return [];
    others ??= sideTexts.slice(1).map(read);
    const sides = [first, ...others].filter((side): side is Graph => !(side instanceof Unreadable));
    if (sides.length < sideTexts.length) return [];
    if (graph instanceof Unreadable)
      return [{ kind: "unreadable", name: "", message: graph.message }];
    const knownFaults = (): LockFault[] => (known ??= sides.flatMap((side) => basicFaults(side)));
    return basicFaults(graph, sides).filter((fault) => isNew(fault, knownFaults(), format));
  };
}

function isNew({ kind, name }: LockFault, known: readonly LockFault[], format: Format): boolean {
  // A project with one unmet peer has told its manager not to mind them.
  if (kind === "peer") return !!format.enforcesPeers && known.every((one) => one.kind !== "peer");
  // Where a side does without a fitting entry of that name, an override in package.json is at work.
  return !known.some((one) => one.kind === kind && one.name === name);
}
