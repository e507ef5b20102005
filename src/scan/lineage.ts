import { append } from "../multimap";
import type { RuleLevels } from "../rules/catalog";
import type { Sighting } from "./result";

/**
 * Pairs the findings of one version of a file with those of another, one to one, exact likeness
 * first. What is left without a partner is in the first version only.
 */
export function pairSightings(
  these: readonly Sighting[],
  others: readonly Sighting[],
): Map<Sighting, Sighting> {
  const pairs = new Map<Sighting, Sighting>();
  const taken = new Set<Sighting>();
  for (const level of [0, -1]) {
    const keyOf = ({ rule, identity }: Sighting): string => `${rule} ${identity.at(level)}`;
    const free = new Map<string, Sighting[]>();
    for (const other of others.toReversed()) {
      if (!taken.has(other)) append(free, keyOf(other), other);
    }
    for (const sighting of these) {
      const partner = pairs.has(sighting) ? undefined : free.get(keyOf(sighting))?.pop();
      if (!partner) continue;
      pairs.set(sighting, partner);
      taken.add(partner);
    }
  }
  return pairs;
}

/** The findings that no earlier version has. */
export function broughtIn(
  sightings: readonly Sighting[],
  earlier: readonly (readonly Sighting[])[],
): Sighting[] {
  const pairings = earlier.map((version) => pairSightings(sightings, version));
  return sightings.filter((sighting) => !pairings.some((pairs) => pairs.has(sighting)));
}

/** A quoted conflict that is new is probably real, unless the settings give the rule a level. */
export function asNew(sighting: Sighting, levels: RuleLevels): Sighting {
  const raised = sighting.rule === "quoted-conflict" && levels[sighting.rule] === undefined;
  return raised
    ? { ...sighting, severity: "error", message: `${sighting.message} They are new here.` }
    : sighting;
}
