/** Verify for YAML. */
import { isAlias, isMap, isNode } from "yaml";
import { SIDES, type Side, type Sides } from "../../../conflict/sides";
import { memoized } from "../../../memoized";
import { groupBy } from "../../../multimap";
import type { Fault } from "../../../syntax/parsed";
import type { Span } from "../../../text/lines";
import { newRepeatedIds } from "../../repeated-ids";
import { linksOf, repeatedNames, tablesOf, type Link } from "./names";
import { keyName, spanOf, walk, type Path, type Stream } from "./stream";

/**
 * If a side does not parse, as a template does not, nothing can be said. A side is parsed only if
 * the result leaves a question for it.
 */
export function newYamlFaults(
  result: Stream,
  sideOf: (side: keyof Sides<unknown>) => Stream,
): Fault[] {
  const sides = (): Stream[] => SIDES.map(sideOf);
  const faults = result.error
    ? [result.error]
    : [
        ...notInherited(faultsOf(result), sides),
        ...newRepeatedIds(tablesOf(result.documents), () =>
          tablesOf(sides().flatMap(({ documents }) => documents)),
        ),
        ...brokenLinks(result, sides),
        ...strayKeys(result, sideOf),
      ];
  return faults.length > 0 && sides().some(({ error }) => error) ? [] : faults;
}

function notInherited(faults: Fault[], sides: () => readonly Stream[]): Fault[] {
  if (faults.length === 0) return [];
  const inherited = new Set(
    sides().flatMap((side) => faultsOf(side).map(({ message }) => message)),
  );
  return faults.filter(({ message }) => !inherited.has(message));
}

function faultsOf({ documents }: Stream): Fault[] {
  const faults = repeatedNames(documents);
  for (const { contents } of documents) {
    const anchors = new Map<string, Span>();
    walk(contents, (node, path) => {
      if (isAlias(node)) {
        if (!anchors.has(node.source))
          faults.push({
            message: `the alias *${node.source} has no anchor above it`,
            spans: [spanOf(node)],
          });
      } else if (node.anchor) {
        const earlier = anchors.get(node.anchor);
        if (earlier)
          faults.push({
            message: `the anchor &${node.anchor} is set twice`,
            spans: [earlier, spanOf(node)],
          });
        anchors.set(node.anchor, spanOf(node));
      }
      if (!isMap(node)) return;
      for (const [name, keys] of groupBy(node.items.map(({ key }) => key).filter(isNode), keyName))
        if (keys.length > 1)
          faults.push({
            message: `duplicate key ${shown([...path, name])}`,
            spans: keys.map(spanOf),
          });
    });
  }
  return faults;
}

/** A name that a side leaves unmet comes from elsewhere, such as a file that is included. */
function brokenLinks(result: Stream, sides: () => readonly Stream[]): Fault[] {
  const unmet = ({ documents }: Stream): Link[] => linksOf(documents).filter(({ isMet }) => !isMet);
  const broken = unmet(result);
  if (broken.length === 0) return [];
  const known = new Set(
    sides()
      .flatMap(unmet)
      .map(({ target }) => target),
  );
  return broken
    .filter(({ target }) => !known.has(target))
    .map(({ target, node }) => ({
      message: `one side refers to ${target}, which the other removed`,
      spans: [spanOf(node)],
    }));
}

interface Key {
  readonly parent: Path;
  readonly name: string;
  readonly span: Span;
}

/**
 * A key that one side added to a mapping, and that the lines put into another. That happens where
 * the other side began a new job above the place. If the first mapping is gone, it was renamed.
 */
function strayKeys(result: Stream, sideOf: (side: keyof Sides<unknown>) => Stream): Fault[] {
  const keys = keysOf(result);
  const keysIn = memoized((side) => keysOf(sideOf(side as Side)));
  const unowned = [...keys].filter(([id]) => SIDES.every((side) => !keysIn(side).has(id)));
  if (unowned.length === 0) return [];
  const old = keysOf(sideOf("base"));
  const parents = new Set([...keys.values()].map(({ parent }) => JSON.stringify(parent)));
  const lostBy = (side: Side): Key[] =>
    [...keysIn(side)].flatMap(([id, key]) =>
      !old.has(id) &&
      !keys.has(id) &&
      key.parent.length > 0 &&
      parents.has(JSON.stringify(key.parent))
        ? [key]
        : [],
    );
  const lost = groupBy([...lostBy("ours"), ...lostBy("theirs")], ({ name }) => name);
  return unowned.flatMap(([, { parent, name, span }]) => {
    // At another depth, the other side wrapped or unwrapped the whole mapping.
    const meant = lost.get(name)?.find((key) => key.parent.length === parent.length);
    return meant
      ? [
          {
            message: `${name} was added to ${shown(meant.parent)}, and ends up in ${shown(parent)}`,
            spans: [span],
          },
        ]
      : [];
  });
}

function keysOf({ documents }: Stream): Map<string, Key> {
  const keys = new Map<string, Key>();
  for (const { contents } of documents)
    walk(contents, (node, parent, isKey) => {
      if (!isKey) return;
      const name = keyName(node);
      keys.set(JSON.stringify([...parent, name]), { parent, name, span: spanOf(node) });
    });
  return keys;
}

function shown(path: Path): string {
  return path.map((step) => step ?? "[]").join(".");
}
