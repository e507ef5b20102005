import { parseTree, type Node, type ParseError } from "jsonc-parser";
import { openSize, takeSide } from "../../../conflict/hunks";
import { isComplete, listSides, mapSides, winner, type Sides } from "../../../conflict/sides";
import { applyEdits } from "../../../text/edits";
import type { Combined, MergeInput, Merger } from "../../merger";
import { openScript } from "../../script/script";
import { mergeLines } from "../../sequence";
import { settleField, type Settled } from "./versions";

interface SettledValue extends Settled {
  readonly nodes: Sides<Node>;
}

/** Merges package.json as JSON, once the versions that both sides raised are settled. */
export function openManifest(input: MergeInput): Merger {
  const json = openScript(input, "json");
  return {
    combine() {
      const roots = mapSides(input.texts, rootOf);
      const values = isComplete(roots) ? settledValues(roots, [], input) : [];
      return values.length === 0 ? json.combine() : combineSettled(input, values, json);
    },
    faultsIn: (text) => json.faultsIn(text),
  };
}

/** All three versions get each settled value, so that the rest of the merge sees no change there. */
function combineSettled(
  input: MergeInput,
  values: readonly SettledValue[],
  json: Merger,
): Combined | undefined {
  const texts = mapSides(input.texts, (text, name) =>
    applyEdits(
      text,
      values.map(({ nodes, side }) => ({
        start: nodes[name].offset,
        end: nodes[name].offset + nodes[name].length,
        text: input.texts[side].slice(nodes[side].offset, nodes[side].offset + nodes[side].length),
      })),
    ),
  );
  const rules = [...new Set(values.map(({ rule }) => rule))];
  const bySyntax = openScript({ ...input, texts }, "json").combine();
  if (bySyntax && "hunks" in bySyntax)
    return { hunks: bySyntax.hunks, rules: [...rules, ...bySyntax.rules] };
  const hunks = mergeLines(texts);
  const isBroken = openSize(hunks) === 0 && json.faultsIn(takeSide(hunks, "ours")).length > 0;
  return isBroken ? undefined : { hunks, rules };
}

function rootOf(text: string): Node | undefined {
  const errors: ParseError[] = [];
  const root = parseTree(text, errors);
  return errors.length === 0 ? root : undefined;
}

function settledValues(
  nodes: Sides<Node>,
  path: readonly string[],
  input: MergeInput,
): SettledValue[] {
  if (listSides(nodes).every(({ type }) => type === "string")) {
    const values = mapSides(nodes, ({ value }) => value as string);
    const settled = winner(values) ? undefined : settleField(path, values, input);
    return settled ? [{ ...settled, nodes }] : [];
  }
  const members = mapSides(nodes, membersOf);
  return [...members.base.keys()].flatMap((key) => {
    const children = mapSides(members, (byKey) => byKey.get(key));
    return isComplete(children) ? settledValues(children, [...path, key], input) : [];
  });
}

/** A key that is there twice has no value. */
function membersOf(node: Node): Map<string, Node | undefined> {
  const members = new Map<string, Node | undefined>();
  for (const property of node.type === "object" ? (node.children ?? []) : []) {
    const key = property.children![0]!.value as string;
    members.set(key, members.has(key) ? undefined : property.children![1]);
  }
  return members;
}
