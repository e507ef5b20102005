/** Edits to different keys that still bear on each other, because one refers to the other. */
import { createHash } from "node:crypto";
import { isAlias, isMap, isPair, isScalar, isSeq, type Node } from "yaml";
import { mapSides, type Side, type Sides } from "../../../conflict/sides";
import { clashOfDepartures, type Located } from "../../lists/lines/departures";
import { askAll, type Probe, type Rules } from "../../probe";
import { keyName, valueOf, walk, type Stream } from "./stream";

interface References {
  /** What each anchor stands for. */
  readonly anchors: Map<string, string>;
  /** For each anchor, the places of its aliases, and the keys beside each `<<` that merges it in. */
  readonly uses: Map<string, Tally>;
  readonly keys: Set<string>;
  /** The words by which a scalar may name a key, as `needs: build` and `${{ env.TOKEN }}` do. */
  readonly mentions: Tally;
}

type Tally = Map<string, number>;

const MENTION = /^\.?[\w-]+$|(?<=[.$]|\$\{)[\w-]+/g;

/** Completes "…, because", or is `undefined` if the sides' edits are independent. */
export function crossReference(
  streams: Sides<Stream>,
  probe: Probe | undefined,
): string | undefined {
  const references = mapSides(streams, referencesOf);
  const [reason] = askAll(RULES, probe, (rule, one, other) => rule(references, one, other));
  return reason ?? clashOfDepartures(mapSides(streams, locatedIn), probe);
}

type Rule = (all: Sides<References>, one: Side, other: Side) => string | undefined;

const anchorChanged: Rule = (all, one, other) => {
  const [base, changer, user] = [all.base, all[one], all[other]];
  for (const [name, uses] of user.uses) {
    const isChanged = [base, user].every(
      ({ anchors }) => anchors.get(name) !== changer.anchors.get(name),
    );
    const isNew = ([use, times]: [string, number]): boolean =>
      [base, changer].every((version) => times > (version.uses.get(name)?.get(use) ?? 0));
    if (base.anchors.has(name) && isChanged && [...uses].some(isNew))
      return `${one} changed the anchor \`&${name}\`, and ${other} changed how it is used`;
  }
  return undefined;
};

const removedAndReferredTo: Rule = (all, one, other) => {
  const [base, changer, user] = [all.base, all[one], all[other]];
  for (const [name, times] of user.mentions) {
    const isRemoved = base.keys.has(name) && user.keys.has(name) && !changer.keys.has(name);
    if (isRemoved && !changer.mentions.has(name) && times > (base.mentions.get(name) ?? 0))
      return `${one} removed \`${name}\`, and ${other} newly refers to it`;
  }
  return undefined;
};

const RULES: Rules<Rule> = {
  "anchor-changed": anchorChanged,
  "name-changed": removedAndReferredTo,
};

/** Each entry and item, in the list that its keys lead to. */
function locatedIn({ documents }: Stream): Located[] {
  const found: Located[] = [];
  for (const { contents } of documents)
    walk(contents, (node, path) => {
      const list = JSON.stringify(path);
      for (const item of isMap(node) || isSeq(node) ? node.items : []) {
        const key = isPair(item) ? keyName(item.key) : undefined;
        const code = valueOf(isPair(item) ? item.value : item);
        const holds = JSON.stringify([...path, key ?? null]);
        found.push({ list, holds, key, code, label: key === undefined ? "an item" : `\`${key}\`` });
      }
    });
  return found;
}

function referencesOf({ documents }: Stream): References {
  const found: References = {
    anchors: new Map(),
    uses: new Map(),
    keys: new Set(),
    mentions: new Map(),
  };
  const { anchors, uses, keys, mentions } = found;
  const addUse = (name: string, use: unknown): void => {
    if (!uses.has(name)) uses.set(name, new Map());
    countIn(uses.get(name)!, JSON.stringify(use));
  };
  for (const { contents } of documents)
    walk(contents, (node, path, isKey) => {
      if (isAlias(node)) addUse(node.source, path);
      else if (node.anchor) anchors.set(node.anchor, meaningOf(node, anchors));
      // A step of a workflow is referred to by its `id`, and a stage by its place in `stages`.
      const isName = isKey || path.at(-1) === "id" || (path.length === 2 && path[0] === "stages");
      if (isScalar(node) && isName) keys.add(keyName(node));
      else if (isScalar(node))
        for (const word of keyName(node).match(MENTION) ?? []) countIn(mentions, word);
      if (!isMap(node)) return;
      const names = node.items.map(({ key }) => keyName(key));
      for (const name of aliasesIn(node.items[names.indexOf("<<")]?.value))
        addUse(name, [path, names.toSorted()]);
    });
  return found;
}

/** It changes with each anchor that it holds an alias of. A hash, since nested aliases multiply. */
function meaningOf(node: Node, anchors: ReadonlyMap<string, string>): string {
  const earlier = [node.anchor!, ...aliasesIn(node)].map((name) => anchors.get(name));
  return createHash("sha256")
    .update(JSON.stringify([valueOf(node), earlier]))
    .digest("hex");
}

function aliasesIn(node: unknown): string[] {
  const names: string[] = [];
  walk(node, (inner) => void (isAlias(inner) && names.push(inner.source)));
  return names;
}

function countIn(tally: Tally, key: string): void {
  tally.set(key, (tally.get(key) ?? 0) + 1);
}
