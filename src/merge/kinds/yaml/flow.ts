/** Mappings in flow style, `{ a: 1, b: 2 }`. They merge whole or not at all. */
import { isMap, isNode, isScalar } from "yaml";
import { isComplete, mapSides, winner, type Sides } from "../../../conflict/sides";
import { standingVersion } from "../parts/slots";
import { slotsOfMapping, type Entry } from "./mappings";
import { keyName, mappingValue, propertiesOf, spanOf, valueOf } from "./stream";

/** Text of the file from `start` on, which holds `node`. */
export interface Excerpt {
  readonly text: string;
  readonly start: number;
  readonly node?: unknown;
}

interface FlowMapping {
  readonly head: string;
  readonly entries: readonly (Entry & Excerpt)[];
  readonly tail: string;
}

export function mergeFlowMapping(
  excerpts: Sides<Excerpt>,
): { readonly text: string; readonly value: string } | undefined {
  const mappings = mapSides(excerpts, flowMappingOf);
  if (!isComplete(mappings)) return undefined;
  const headSide = winner(mapSides(mappings, ({ head }) => head));
  const tailSide = winner(mapSides(mappings, ({ tail }) => tail));
  const slots = slotsOfMapping(
    mapSides(mappings, ({ entries }) => entries),
    () => ", ",
  );
  if (!headSide || !tailSide || "reason" in slots) return undefined;
  let text = mappings[headSide].head;
  const values: [string, string][] = [];
  for (const slot of slots) {
    const merged =
      standingVersion(slot) ?? (isComplete(slot.versions) && mergeFlowMapping(slot.versions));
    if (!merged) return undefined;
    text += slot.gap + merged.text;
    values.push([slot.part.name!, merged.value!]);
  }
  return {
    text: text + mappings[tailSide].tail,
    value: mappingValue(propertiesOf(excerpts[headSide].node), values),
  };
}

/** `undefined` if a comment stands between two entries, as it could belong to either. */
function flowMappingOf({ text, start, node }: Excerpt): FlowMapping | undefined {
  if (!isMap(node) || !node.flow || node.items.length === 0) return undefined;
  const entries: (Entry & Excerpt)[] = [];
  let [head, done] = ["", 0];
  for (const { key, value } of node.items) {
    if (!isScalar(key) || !isNode(value)) return undefined;
    const [from, to] = [spanOf(key).start - start, spanOf(value).end - start];
    const name = keyName(key);
    let gap = text.slice(done, from);
    if (entries.length === 0) [head, gap] = [gap, ""];
    if (/[^\s,]/.test(gap) || entries.some((entry) => entry.name === name)) return undefined;
    entries.push({
      key: name,
      name,
      label: name,
      form: "node",
      gap,
      text: text.slice(from, to),
      start: start + from,
      node: value,
      value: valueOf(value),
    });
    done = to;
  }
  return { head, entries, tail: text.slice(done) };
}
