import type { Sides } from "../../../conflict/sides";
import { groupBy } from "../../../multimap";
import { findDuplicates } from "../../../syntax/meaning/duplicates";
import type { Fault, Parsed } from "../../../syntax/parsed";
import type { Node } from "../../../syntax/tree/node";
import { assignedConstants } from "./constants";
import { danglingPointers } from "./pointers";
import { repeatedIds } from "./tables";
import { undefinedNames } from "./undefined-names";

/**
 * The syntax errors, duplicates and misused names of a result that it owes to neither side. If a
 * side does not parse, nothing can be said. The sides are parsed only if the result looks faulty.
 */
export function newFaults(
  text: string,
  sides: Sides<string>,
  parse: (text: string) => Parsed,
): Fault[] {
  const { root } = parse(text);
  const errorsIn = (version: string): Fault[] =>
    parse(version).errors.map((error) => ({ ...error, isSyntaxError: true }));
  const isReadable = (): boolean => !!parse(sides.ours).root && !!parse(sides.theirs).root;
  if (!root) return isReadable() ? errorsIn(text) : [];
  const settled = inBothSides(root, sides);
  const changedIn = (version: Node | undefined): Node[] =>
    version?.children.filter((one) => !settled.has(one.text)) ?? [];
  const faultsOf = (version: string): Fault[] => [
    ...errorsIn(version),
    ...findDuplicates(changedIn(parse(version).root)),
  ];

  const faults = faultsOf(text);
  const known = new Map<string, Fault[]>();
  const countIn = (version: string, message: string): number =>
    (known.get(version) ?? known.set(version, faultsOf(version)).get(version)!).filter(
      (fault) => fault.message === message,
    ).length;
  const fresh = [...groupBy(faults, ({ message }) => message)].flatMap(([message, alike]) => {
    const [ours, theirs] = [countIn(sides.ours, message), countIn(sides.theirs, message)];
    if (alike.length <= Math.max(ours, theirs) || !isReadable()) return [];
    // Each side may have added one of its own, in different places.
    return ours > 0 && theirs > 0 && alike.length <= ours + theirs - countIn(sides.base, message)
      ? []
      : alike;
  });
  const versions = [sides.ours, sides.theirs].map((side) => ({
    text: side,
    root: () => parse(side).root,
  }));
  const changed = changedIn(root);
  const repeated = [...fresh, ...repeatedIds(changed, versions)];
  if (root.type !== "Program") return [...repeated, ...danglingPointers(root, versions)];
  return [
    ...repeated,
    ...undefinedNames(root, changed, versions),
    ...assignedConstants(changed, versions),
  ];
}

/** Each reads the rest of the file. After so many, to check every statement costs less. */
const MOST_MISSES = 500;

/** The texts of the statements that the result has once and both sides have too. They need no tree. */
function inBothSides({ children }: Node, { ours, theirs }: Sides<string>): Set<string> {
  const has = (side: string): ((text: string) => boolean) => {
    let from = 0;
    let misses = 0;
    const lines = `\n${side}`;
    return (text) => {
      const at = misses < MOST_MISSES ? lines.indexOf(`\n${text}`, from) : -1;
      if (at >= 0) from = at + 1;
      else misses++;
      return at >= 0;
    };
  };
  const [inOurs, inTheirs] = [has(ours), has(theirs)];
  const alike = groupBy(children, ({ text }) => text);
  return new Set(
    [...alike].flatMap(([text, { length }]) =>
      length === 1 && [inOurs(text), inTheirs(text)].every(Boolean) ? [text] : [],
    ),
  );
}
