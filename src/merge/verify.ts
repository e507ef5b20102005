import type { Sides } from "../conflict/sides";
import { groupBy } from "../multimap";
import { findDuplicates } from "../syntax/duplicates";
import type { Fault, Parsed } from "../syntax/parsed";

const known = new WeakMap<Parsed, readonly Fault[]>();

function faultsOf(parsed: Parsed): readonly Fault[] {
  if (!known.has(parsed))
    known.set(
      parsed,
      parsed.broken ? parsed.errors : [...parsed.errors, ...findDuplicates(parsed.root)],
    );
  return known.get(parsed)!;
}

/**
 * Step 4. The syntax errors and duplicates of a result that it does not owe to either side. If a
 * side does not parse, nothing can be said. `side` is called only for a result that has faults.
 */
export function newFaults(result: Parsed, side: (name: keyof Sides<unknown>) => Parsed): Fault[] {
  const faults = faultsOf(result);
  if (faults.length === 0 || side("ours").broken || side("theirs").broken) return [];
  if (result.broken) return [...faults];
  return [...groupBy(faults, ({ message }) => message)].flatMap(([message, alike]) => {
    const countIn = (name: keyof Sides<unknown>): number =>
      faultsOf(side(name)).filter((fault) => fault.message === message).length;
    const [ours, theirs] = [countIn("ours"), countIn("theirs")];
    if (alike.length <= Math.max(ours, theirs)) return [];
    // Each side may have added one of its own, in different places.
    return ours > 0 && theirs > 0 && alike.length <= ours + theirs - countIn("base") ? [] : alike;
  });
}
