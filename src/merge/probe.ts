/** A look into one merge, for `merge --explain` and for tests. Without a probe, a merge does no more work. */
import { otherSide, SIDES, type Side } from "../conflict/sides";
import type { StopRule } from "./stop-rules";

export type TraceEvent =
  /** Something that a side did to the base. */
  | { readonly kind: "change"; readonly side: Side; readonly text: string }
  /** Two pieces of code that differ, and were taken for versions of one thing. */
  | { readonly kind: "pair"; readonly text: string }
  /** Why a step gave up, where no rule and no remark says it. */
  | { readonly kind: "note"; readonly text: string }
  /** A rule objected. With `isDoubt`, `auto=all` goes on all the same. */
  | {
      readonly kind: "stop";
      readonly rule: StopRule;
      readonly text: string;
      readonly isDoubt: boolean;
    };

export interface Probe {
  /** These rules object to nothing, so that a test can show that they are needed. */
  readonly without?: readonly StopRule[] | undefined;
  readonly trace?: ((event: TraceEvent) => void) | undefined;
}

/** A rule's finding: its reason, alone or with more. */
type Objection = string | { readonly reason: string; readonly isDoubt?: boolean | undefined };

/** Every rule's finding passes through here. It is traced, or dropped if the rule is switched off. */
export function objection<Found extends Objection>(
  probe: Probe | undefined,
  rule: StopRule,
  found: Found | undefined,
): Found | undefined {
  if (found === undefined || probe?.without?.includes(rule)) return undefined;
  const { reason, isDoubt = false }: Exclude<Objection, string> =
    typeof found === "string" ? { reason: found } : found;
  probe?.trace?.({ kind: "stop", rule, text: reason, isDoubt });
  return found;
}

/** Functions by their rule's id, in the order in which they are asked. */
export type Rules<Rule> = Readonly<Partial<Record<StopRule, Rule>>>;

/** What the rules find. Each is asked twice, with each side as `one`. */
export function askAll<Rule, Found extends Objection>(
  rules: Rules<Rule>,
  probe: Probe | undefined,
  ask: (rule: Rule, one: Side, other: Side) => Found | Found[] | undefined,
): Found[] {
  const all: Found[] = [];
  for (const id of Object.keys(rules) as StopRule[])
    for (const one of SIDES) {
      const found = ask(rules[id]!, one, otherSide(one));
      if (found === undefined) continue;
      for (const each of Array.isArray(found) ? found : [found])
        if (objection(probe, id, each)) all.push(each);
    }
  return all;
}
