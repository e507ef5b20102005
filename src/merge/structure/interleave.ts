import { listSides, type Sides } from "../../conflict/sides";
import { remarksOf, sameBody, type Entry } from "./entries";
import { commonSubsequence } from "./match";
import { DIRECTIVE_RANK } from "./names/name";
import { entryOf, type EntrySlot, type ListPolicy } from "./slots";

export interface Ordering extends ListPolicy {
  readonly entries: Sides<readonly Entry[]>;
  /** The base tells the order, by an entry that stood between the two runs. */
  readonly theirsFirst: boolean;
}

type Compare = (a: string, b: string) => boolean;

/** Whether `a` may come before `b`: by code point, or as a dictionary has it. */
const SORT_ORDERS: readonly Compare[] = [
  (a, b) => a <= b,
  (a, b) => a.toLowerCase() <= b.toLowerCase(),
];

/** Orders what both sides put in one place. `undefined` if the order may have meaning. */
export function interleave(
  ours: readonly EntrySlot[],
  theirs: readonly EntrySlot[],
  ordering: Ordering,
): EntrySlot[] | undefined {
  if (ours.length === 0 || theirs.length === 0) return [...ours, ...theirs];
  let slots: EntrySlot[] = [];
  let [here, there] = [0, 0];
  for (const [ourEnd, theirEnd] of [
    ...commonSubsequence(ours, theirs, isOneEntry),
    [ours.length, theirs.length] as const,
  ]) {
    const run = order(ours.slice(here, ourEnd), theirs.slice(there, theirEnd), ordering);
    if (!run) return undefined;
    slots = slots.concat(run);
    const [our, their] = [ours[ourEnd], theirs[theirEnd]];
    if (our && their) slots.push({ ...our, theirs: their.theirs, rule: "same-change" });
    [here, there] = [ourEnd + 1, theirEnd + 1];
  }
  return slots;
}

/** Two imports from one module become one, if their specifiers can be joined. */
function isOneEntry(a: EntrySlot, b: EntrySlot): boolean {
  if (a.base || b.base) return a.base === b.base;
  const [ours, theirs] = [entryOf(a), entryOf(b)];
  const remarksAgree =
    remarksOf(ours) === remarksOf(theirs) || remarksOf(ours) === "" || remarksOf(theirs) === "";
  return (
    remarksAgree &&
    (sameBody(ours, theirs) ||
      (isNamedImport(ours) && isNamedImport(theirs) && ours.name?.key === theirs.name?.key))
  );
}

function isNamedImport({ tree }: Entry): boolean {
  const specifiers = tree?.node.specifiers;
  return (
    Array.isArray(specifiers) &&
    specifiers.length > 0 &&
    specifiers.every(({ type }) => /^(?:Im|Ex)portSpecifier$/.test(type))
  );
}

function order(
  ours: readonly EntrySlot[],
  theirs: readonly EntrySlot[],
  ordering: Ordering,
): EntrySlot[] | undefined {
  if (ours.length === 0 || theirs.length === 0) return [...ours, ...theirs];
  const [these, those] = [ours.map(entryOf), theirs.map(entryOf)];
  const keys = new Set(these.map(({ name }) => name?.key));
  if (those.some(({ name }) => name && name.rule !== "imports" && keys.has(name.key)))
    return undefined;
  const commute = !ordering.positional && commutes(these, those);
  if (
    !commute &&
    (!ordering.loose || [...these, ...those].some(({ comments }) => /^#!/m.test(comments)))
  )
    return undefined;

  const sortedBy = commute ? sortOrderOf([...these, ...those], ordering.entries) : undefined;
  const slots: EntrySlot[] = [];
  for (let [here, there] = [0, 0]; here < ours.length || there < theirs.length;) {
    const [our, their] = [these[here], those[there]];
    const byRank = our && their ? rankOf(these, here) - rankOf(those, there) : our ? -1 : 1;
    const oursNext =
      byRank !== 0
        ? byRank < 0
        : sortedBy
          ? sortedBy(our!.name!.key, their!.name!.key)
          : !ordering.theirsFirst;
    const slot = oursNext ? ours[here++]! : theirs[there++]!;
    slots.push({ ...slot, rule: commute ? entryOf(slot).name?.rule : "insertions" });
  }
  return slots;
}

/** A comment that stands alone goes with the entry below it, or first if it heads the list. */
function rankOf(run: readonly Entry[], index: number): number {
  const entry = run[index]!;
  if (entry.tree) return entry.name?.rank ?? 0;
  return entry.first ? -3 : (run.slice(index).find(({ tree }) => tree)?.name?.rank ?? 0);
}

function commutes(ours: readonly Entry[], theirs: readonly Entry[]): boolean {
  const [these, those] = [ours.filter(({ tree }) => tree), theirs.filter(({ tree }) => tree)];
  if (these.length + those.length === 0) return false;
  // What takes effect before all else, wherever it stands, commutes with any statement.
  const isHoisted = ({ name, tree }: Entry): boolean =>
    name?.rank === DIRECTIVE_RANK ||
    /^(?:Import|Function|TSInterface|TSTypeAlias)Declaration$/.test(tree!.node.type);
  const isImportForEffect = ({ name, tree }: Entry): boolean =>
    !name && tree!.node.type === "ImportDeclaration";
  if ([...these, ...those].some(isImportForEffect)) return false;
  if (these.every(isHoisted) || those.every(isHoisted)) return true;
  const hasEffect = ({ name }: Entry): boolean => name?.hasEffect === true;
  return (
    [...these, ...those].every(({ name }) => name) &&
    !(these.some(hasEffect) && those.some(hasEffect))
  );
}

/** The order in which all versions keep the run of like entries that the new ones are in. */
function sortOrderOf(
  added: readonly Entry[],
  entries: Sides<readonly Entry[]>,
): Compare | undefined {
  const rule = added[0]!.name?.rule;
  if (rule === undefined || added.some(({ name }) => name?.rule !== rule)) return undefined;
  const isNew = new Set(added);
  const runs = listSides(entries)
    .slice(1)
    .map((version) => {
      const isLike = (entry: Entry | undefined): boolean => entry?.name?.rule === rule;
      const startsGroup = (entry: Entry): boolean =>
        rule === "imports" && /\n\s*\n/.test(entry.space);
      let start = version.findIndex((entry) => isNew.has(entry));
      let end = start + 1;
      while (start > 0 && isLike(version[start - 1]) && !startsGroup(version[start]!)) start--;
      while (isLike(version[end]) && !startsGroup(version[end]!)) end++;
      return version.slice(Math.max(start, 0), end);
    });
  if (runs.flat().every((entry) => isNew.has(entry))) return undefined;
  return SORT_ORDERS.find((inOrder) =>
    runs.every((run) =>
      run.every(({ name }, index) => index === 0 || inOrder(run[index - 1]!.name!.key, name!.key)),
    ),
  );
}
