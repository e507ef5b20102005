/** Settles the versions that both sides raised, before the rest of a manifest is merged. */
import { isComplete, mapSides, winner, type Sides } from "../../../conflict/sides";
import { applyEdits } from "../../../text/edits";
import type { Span } from "../../../text/lines";
import type { Combined, MergeInput } from "../../merger";
import { settleField, type Settled } from "./versions";

/** How to read a node of JSON or of YAML. */
export interface Tree<N> {
  /** `undefined` unless it is a string. The span has the quotes in it. */
  stringOf(node: N): (Span & { readonly value: string }) | undefined;
  membersOf(node: N): (readonly [key: string, value: N])[];
}

interface SettledValue extends Settled {
  readonly spans: Sides<Span>;
}

export interface SettledTexts {
  /** All three have each settled value, so that the rest of the merge sees no change there. */
  readonly texts: Sides<string>;
  /** Empty if nothing was settled. */
  readonly rules: readonly Settled["rule"][];
}

export function settleVersions<N>(
  input: MergeInput,
  roots: Sides<N | undefined>,
  tree: Tree<N>,
): SettledTexts {
  const settledIn = (nodes: Sides<N | undefined>, path: readonly string[]): SettledValue[] => {
    if (!isComplete(nodes)) return [];
    const spans = mapSides(nodes, tree.stringOf);
    if (isComplete(spans)) {
      const values = mapSides(spans, ({ value }) => value);
      const settled = winner(values) ? undefined : settleField(path, values, input);
      return settled ? [{ ...settled, spans }] : [];
    }
    const members = mapSides(nodes, (node) => byUniqueKey(tree.membersOf(node)));
    return [...members.base.keys()].flatMap((key) =>
      settledIn(
        mapSides(members, (byKey) => byKey.get(key)),
        [...path, key],
      ),
    );
  };
  const values = settledIn(roots, []);
  const texts = mapSides(input.texts, (text, name) =>
    applyEdits(
      text,
      values.map(({ spans, side }) => ({
        ...spans[name],
        text: input.texts[side].slice(spans[side].start, spans[side].end),
      })),
    ),
  );
  return { texts, rules: [...new Set(values.map(({ rule }) => rule))] };
}

/** The result, if no more than one side is left with changes. */
export function settledWhole({ texts, rules }: SettledTexts): Combined | undefined {
  const side = rules.length > 0 && winner(texts);
  return side ? { hunks: [{ kind: "clean", text: texts[side], rules }], rules } : undefined;
}

/** A key that is there twice has no value. */
function byUniqueKey<N>(members: readonly (readonly [string, N])[]): Map<string, N | undefined> {
  const byKey = new Map<string, N | undefined>();
  for (const [key, value] of members) byKey.set(key, byKey.has(key) ? undefined : value);
  return byKey;
}
