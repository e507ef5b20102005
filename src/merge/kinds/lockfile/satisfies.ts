import parse from "semver/functions/parse";
import Range from "semver/classes/range";
import { splitSpecifier } from "../manifest/versions";
import type { Entry, Need } from "./lock";

const LOOSE = { loose: true };
const verdicts = new Map<string, boolean | undefined>();

/** `undefined` where versions cannot tell: for a tag, a Git address or a path. */
export function satisfies(target: Entry, { name, range: specifier }: Need): boolean | undefined {
  if (specifier === undefined || target.version === undefined) return true;
  const { source, range } = splitSpecifier(specifier);
  const verdict = isInRange(target.version, range);
  const aliased = /^npm:(.+)@$/.exec(source)?.[1];
  // An alias may stand in for a name, as a peer or through an override. Only an alias names a package.
  return verdict && aliased !== undefined
    ? target.name === aliased || target.name === name
    : verdict;
}

function isInRange(version: string, range: string): boolean | undefined {
  // Managers let `*` stand for prereleases too.
  if (range === version || range === "*" || range === "" || range === `^${version}`) return true;
  const question = `${version} ${range}`;
  if (!verdicts.has(question)) verdicts.set(question, rangeOf(range)?.test(version));
  return verdicts.get(question);
}

function rangeOf(range: string): Range | undefined {
  try {
    return /[:/#]/.test(range) ? undefined : new Range(range, LOOSE);
  } catch {
    return undefined;
  }
}

/** Whether `a` is a later version of the package `b`. */
export function isLater(a: Entry, b: Entry): boolean {
  if (a.version === b.version) return false;
  const [later, earlier] = [parse(a.version), parse(b.version)];
  return a.name === b.name && !!later && !!earlier && later.compare(earlier) > 0;
}
