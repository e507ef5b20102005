/** Words each side's changes, for `merge --explain`. */
import { SIDES } from "../../conflict/sides";
import { declaredNames, keyName } from "../../syntax/meaning/names";
import { closest, type Node } from "../../syntax/tree/node";
import type { Probe } from "../probe";
import { placeOf, type BothChanges, type Change } from "./changes/change";
import { quote } from "./independence/clash";

export function traceChanges(changes: BothChanges, probe: Probe | undefined): void {
  if (!probe?.trace) return;
  for (const side of SIDES)
    for (const change of changes[side].all) {
      const home = closest(placeOf(change).parent, hasName);
      const text = describe(change) + (home ? ` in ${quote(home)}` : "");
      probe.trace({ kind: "change", side, text });
    }
}

function hasName(node: Node): boolean {
  return node.type === "Property" || node.type === "MethodDefinition"
    ? keyName(node) !== undefined
    : /Declarat/.test(node.type) && declaredNames(node).length === 1;
}

function describe(change: Change): string {
  if (change.kind === "insert") return `added ${quote(change.after)}`;
  const before = quote(change.before);
  if (change.kind === "delete") return `deleted ${before}`;
  if (change.kind === "move")
    return `moved ${before} ${change.inList ? "within" : "out of"} its list`;
  const after = quote(change.after);
  return before === after ? `changed ${before}` : `changed ${before} to ${after}`;
}
