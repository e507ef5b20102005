/** The one rule for versions that both sides changed, in package.json and in lockfiles alike. */
import type SemVer from "semver/classes/semver";
import parse from "semver/functions/parse";
import minVersion from "semver/ranges/min-version";
import subset from "semver/ranges/subset";
import validRange from "semver/ranges/valid";
import { isComplete, mapSides, type Side, type Sides } from "../../../conflict/sides";
import type { MergeSettings } from "../../options";
import { INSTALLED_SECTIONS } from "./sections";

export interface Settled {
  readonly side: Side;
  readonly rule: "ranges" | "versions";
}

const RANGE_FIELDS = new Set([
  ...INSTALLED_SECTIONS,
  "peerDependencies",
  "engines",
  "overrides",
  "resolutions",
  "catalog",
  "catalogs",
]);

/**
 * Which side's value stands at a path of package.json, such as `["dependencies", "axe"]`, where the
 * sides changed it differently. `undefined` leaves it to the user.
 */
export function settleField(
  path: readonly string[],
  values: Sides<string>,
  settings: MergeSettings,
): Settled | undefined {
  const [first = "", second = ""] = path;
  const field = first === "pnpm" || first === "workspaces" ? second : first;
  const isVersion = path.length === 1 && first === "version";
  const settled = isVersion
    ? settleVersion(values)
    : path.length > 1 && RANGE_FIELDS.has(field)
      ? settleRange(values)
      : undefined;
  const appliesSuggestions = settings.auto === "all" || settings.versions === "higher";
  return settled?.rule === "ranges" || appliesSuggestions ? settled : undefined;
}

function settleVersion(versions: Sides<string>): Settled | undefined {
  const side = raisedHigher(mapSides(versions, (version) => parse(version) ?? undefined));
  return side && { side, rule: "versions" };
}

function settleRange(specifiers: Sides<string>): Settled | undefined {
  const { base, ours, theirs } = mapSides(specifiers, splitSpecifier);
  if (ours.source !== base.source || theirs.source !== base.source) return undefined;
  const ranges = { base: base.range, ours: ours.range, theirs: theirs.range };
  const side = raisedHigher(mapSides(ranges, lowestVersion));
  if (!side) return undefined;
  const [higher, lower] = [ranges[side], ranges[side === "ours" ? "theirs" : "ours"]];
  // From `^1.0.0` to `^1.2.0 || ^2.0.0` is also a widening, which `^1.4.0` would take back.
  const isWidened = alternatives(lower) > Math.max(alternatives(base.range), alternatives(higher));
  return { side, rule: subset(higher, lower) && !isWidened ? "ranges" : "versions" };
}

/** The higher side, provided that both are above the base. */
function raisedHigher(versions: Sides<SemVer | undefined>): Side | undefined {
  if (!isComplete(versions)) return undefined;
  const { base, ours, theirs } = versions;
  const order = ours.compare(theirs);
  if (ours.compare(base) <= 0 || theirs.compare(base) <= 0 || order === 0) return undefined;
  return order > 0 ? "ours" : "theirs";
}

/** Sets apart what stands before the range in `npm:axe@^1.0.0`, `npm:^1.0.0` or `workspace:^1.0.0`. */
export function splitSpecifier(specifier: string): { source: string; range: string } {
  const source = /^(?:npm|jsr|workspace):(?:@?[^@]+@)?/.exec(specifier)?.[0] ?? "";
  return { source, range: specifier.slice(source.length) };
}

/** `undefined` for a tag, an address or a path. */
function lowestVersion(range: string): SemVer | undefined {
  return (validRange(range) !== null && minVersion(range)) || undefined;
}

function alternatives(range: string): number {
  return range.split("||").length;
}
