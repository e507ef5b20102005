/** What is wrong with a lockfile that Git merged cleanly, or that a manager wrote. */
import { basicFaults, newFaults, type LockFault } from "./faults";
import { graphOf } from "./graph";
import { Unreadable, type Format } from "./lock";
import { readLock } from "./read";

/**
 * Returns a function from a text to its faults that neither side has. A false alarm stops a good
 * merge, so only what would break an install counts, and nothing does if a side cannot be read.
 */
export function verifier(sides: readonly string[], format: Format): (text: string) => LockFault[] {
  let inSides: (LockFault[] | Unreadable)[] | undefined;
  return (text) => {
    const faults = faultsOf(text, format);
    if (!(faults instanceof Unreadable) && faults.length === 0) return [];
    inSides ??= sides.map((side) => faultsOf(side, format));
    if (inSides.some((one) => one instanceof Unreadable)) return [];
    if (faults instanceof Unreadable) return [{ kind: "other", name: "", message: faults.message }];
    const known = (inSides as LockFault[][]).flat();
    const checksPeers = format.enforcesPeers && known.every(({ kind }) => kind !== "peer");
    // Where a side does without a fitting entry, an override in package.json is at work.
    const isOverridden = ({ kind, name }: LockFault): boolean =>
      kind !== "duplicate" && known.some((one) => one.kind === kind && one.name === name);
    return newFaults(faults, () => known).filter((fault) =>
      fault.kind === "peer" ? checksPeers : !isOverridden(fault),
    );
  };
}

function faultsOf(text: string, format: Format): LockFault[] | Unreadable {
  try {
    return basicFaults(graphOf(readLock(text, format), format));
  } catch (error) {
    if (error instanceof Unreadable) return error;
    throw error;
  }
}
