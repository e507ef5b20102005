/**
 * A version that a side moved away from comes back only where a range needs it. This is the one
 * check of that, for our own result and for a manager's.
 */
import { otherSide, SIDES, type Side, type Sides } from "../../../conflict/sides";
import { groupBy } from "../../../multimap";
import { describe, isAsInSide, reach } from "./graph";
import type { Edge, Entry, Graph } from "./lock";
import { isLater, satisfies } from "./satisfies";
import { edgesToStandIns } from "./stand-ins";

/** Such as `next`, for which the registry alone knows the version. */
const TAG = /^(?:npm:)?[a-z]{2}[\w.-]*$/i;

/** A side went from one version of a package to another, most often a later one. */
interface Move {
  readonly from: Entry;
  readonly to: Entry;
  /** Who got the other version, where the sides show that. See `userOf`. */
  readonly user?: string;
}

export interface UndoneUpgrade {
  /** It leads to the version that came back. */
  readonly edge: Edge;
  /** The side's entry that it could have instead. */
  readonly upgrade: Entry;
  /** pnpm does not record a package's ranges, so the range may need the old version after all. */
  readonly isCertain: boolean;
  readonly message: string;
}

/** Returns the check, which may be put to several results. */
export function upgradeChecker(sides: Sides<Graph>): (result: Graph) => UndoneUpgrade[] {
  const moves = SIDES.map((name) => groupBy(movesOf(sides, name), ({ to }) => to.name));
  return (result) => {
    const { hasStandIns } = result.format;
    const entries = [...(hasStandIns ? result.entries.values() : reach(result))];
    const toStandIns = hasStandIns ? edgesToStandIns(result) : [];
    return SIDES.flatMap((name, index) => {
      const isMoved = ({ target }: Edge): boolean => !!target && moves[index]!.has(target.name);
      const edges = entries.flatMap((entry) => result.edgesFrom(entry).filter(isMoved));
      return undoneAmong(
        [...edges, ...toStandIns.filter(isMoved)],
        moves[index]!,
        sides[name],
        name,
      );
    });
  };
}

function movesOf(sides: Sides<Graph>, name: Side): Move[] {
  if (sides.base.entries.size > 0) return movesBetween(sides.base, sides[name]);
  // Without a base, the later of the sides' versions is taken for an upgrade.
  return movesBetween(sides[otherSide(name)], sides[name]).filter(({ from, to }) =>
    isLater(to, from),
  );
}

function undoneAmong(
  edges: readonly Edge[],
  movesByName: ReadonlyMap<string, readonly Move[]>,
  side: Graph,
  name: Side,
): UndoneUpgrade[] {
  return [...groupBy(edges, ({ target }) => target!.id)].flatMap(([id, users]) => {
    const target = users[0]!.target!;
    const left = movesByName.get(target.name)!.filter((move) => isLeftBehind(target, move));
    if (left.length === 0 || !isRelease(target)) return [];
    left.sort((a, b) => (isLater(a.to, b.to) ? -1 : 1));
    const isGone = side.copiesOf(id).length === 0;
    // A peer gets whatever is there, so it has a say only in a package that nothing else needs.
    const direct = users.filter(({ need }) => !need.isPeer);
    const deciding = direct.length > 0 ? direct : users;
    const needing = deciding.filter((edge) =>
      left.every(({ to }) => allows(edge, to, side) === false),
    );
    // Where a project pins the version, a manager gives it to all that can use it.
    if (needing.some(({ from, need }) => need.isPeer || (isGone && from.isProject))) return [];
    return deciding.flatMap((edge) => {
      const applying = left.filter(
        ({ user }) => (isGone && needing.length === 0) || user === userOf(edge),
      );
      const move =
        applying.find(({ to }) => allows(edge, to, side)) ??
        applying.find(({ to }) => allows(edge, to, side) === undefined);
      if (!move || gives(side, edge.from, target)) return [];
      const isCertain = allows(edge, move.to, side) === true;
      const message =
        `${name} moved ${target.name} from ${move.from.version} to ${move.to.version}, ` +
        `but ${describe(edge.from)} would get ${target.version}`;
      return [{ edge, upgrade: move.to, isCertain, message }];
    });
  });
}

function movesBetween(before: Graph, after: Graph): Move[] {
  const [old, fresh] = [entriesOnlyIn(before, after), entriesOnlyIn(after, before)];
  const edgesByUser = (graph: Graph, entries: readonly Entry[]): Map<string, Edge[]> =>
    groupBy(
      entries.flatMap((entry) => graph.edgesFrom(entry).filter(({ target }) => target)),
      userOf,
    );
  const oldEdges = edgesByUser(before, old);
  const moves: Move[] = [];
  for (const [user, edges] of edgesByUser(after, fresh)) {
    const former = oldEdges.get(user) ?? [];
    for (const was of withOtherTargets(former, edges))
      for (const is of withOtherTargets(edges, former)) {
        const [from, to] = [was.target!, is.target!];
        // An earlier version is a choice only if the package that needs it is still the same.
        if (isLater(to, from) || (isLater(from, to) && was.from.id === is.from.id))
          moves.push({ from, to, user });
      }
  }
  // The package that needs it may have been replaced as well.
  const gone = groupBy(
    old.filter(({ id }) => after.copiesOf(id).length === 0),
    ({ name }) => name,
  );
  for (const to of fresh.filter(({ id }) => before.copiesOf(id).length === 0))
    for (const from of gone.get(to.name) ?? []) if (isLater(to, from)) moves.push({ from, to });
  return moves.filter(({ to }) => isRelease(to));
}

function entriesOnlyIn(graph: Graph, other: Graph): Entry[] {
  return [...graph.entries.values()].filter(
    (entry) => !isAsInSide(other, entry, graph.edgesFrom(entry)),
  );
}

function withOtherTargets(edges: readonly Edge[], others: readonly Edge[]): Edge[] {
  return edges.filter((edge) => others.every(({ target }) => target!.id !== edge.target!.id));
}

/** The same for any version of the package that has the need. */
function userOf({ from, need }: Edge): string {
  return `${from.isProject ? from.id : from.name}>${need.name}`;
}

/** No range chooses a workspace, a bundled copy, or the entry that Yarn adds for a patch. */
function isRelease({ id, isProject, isBundled }: Entry): boolean {
  return !isProject && !isBundled && !id.includes("@patch:");
}

/** A version between the two lacks the later one's fixes too. */
function isLeftBehind(entry: Entry, { from, to }: Move): boolean {
  if (entry.version === from.version) return true;
  return fits(entry, `^${from.version}`) && isLater(to, entry);
}

function fits(entry: Entry, range: string, name = entry.name): boolean {
  return satisfies(entry, { name, range }) === true;
}

/** `undefined` for a tag or a range that is not recorded, if a usual range would allow it. */
function allows({ from, need, target }: Edge, other: Entry, side: Graph): boolean | undefined {
  const peer = need.isPeer
    ? from.inheritedPeers?.find(({ name }) => name === need.name)
    : undefined;
  const range = need.range ?? peer?.range;
  // A version outside its range is an override's choice.
  if (range !== undefined && !TAG.test(range))
    return fits(other, range, need.name) && fits(target!, range, need.name);
  if (range === undefined && gives(side, from, other)) return true;
  const isCompatible = fits(other, `^${target!.version}`) || fits(target!, `^${other.version}`);
  return isCompatible ? undefined : false;
}

function gives(side: Graph, user: Entry, { id }: Entry): boolean {
  return side
    .copiesOf(user.id)
    .some((copy) => side.edgesFrom(copy).some(({ target }) => target?.id === id));
}
