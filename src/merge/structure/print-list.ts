import { isComplete, mapSides, preferChanged, type Sides } from "../../conflict/sides";
import { itemText } from "../../syntax/items";
import { textOf } from "../../syntax/tree";
import type { Context } from "./context";
import { sameBody, type Entries, type Entry } from "./entries";
import { layoutOf, type Layout } from "./layout";
import { conflict, decided, nodeOf, NO_TEXT, type Piece } from "./pieces";
import { entryOf, type ConflictSlot, type EntrySlot, type Slot } from "./slots";
import { mergeGlue } from "./text";

/** Splices the entries' own text. Only separators and the space before an entry are ever adjusted. */
export function printList(
  slots: readonly Slot[],
  versions: Sides<Entries>,
  listId: string,
  context: Context,
): Piece[] {
  const layout = layoutOf(versions, listId);
  const shown = slots.filter(({ kind }) => kind !== "dropped");
  const followers = new Map<Slot, Entry | undefined>();
  let follower: Entry | undefined;
  for (const slot of shown.toReversed()) {
    followers.set(slot, follower);
    const own = slot.kind === "conflict" ? [...slot.ours, ...slot.theirs] : [entryOf(slot)];
    follower = own.find(({ tree }) => tree) ?? follower;
  }

  const untouched = slots.map(untouchedText);
  const frame = (field: "open" | "padding" | "close"): Piece[] =>
    mergeGlue(
      mapSides(versions, (version) => version[field]),
      false,
    );
  const body = slots.flatMap((slot, index): Piece[] => {
    if (slot.kind === "conflict") return [printConflict(slot, followers.get(slot), layout)];
    if (slot.kind === "dropped") return [decided(fieldOf(slot, itemText), "")];
    // Most entries are untouched, and so are their neighbours: nothing about them needs deciding.
    const text = untouched[index];
    if (
      text !== undefined &&
      untouched[index - 1] !== undefined &&
      untouched[index + 1] !== undefined &&
      followers.get(slot)
    ) {
      return [decided({ base: text, ours: text, theirs: text }, text)];
    }
    return printEntry(
      slot,
      { first: slot === shown[0], follower: followers.get(slot) },
      layout,
      context,
    );
  });
  const padding = decided(
    mapSides(versions, (version) => version.padding),
    layout.padding(shown.length === 0),
  );
  return [...frame("open"), ...body, padding, ...frame("close")];
}

function untouchedText(slot: Slot): string | undefined {
  if (slot.kind !== "kept" || !slot.base?.tree || slot.rule) return undefined;
  const { base, ours, theirs } = fieldOf(slot, itemText);
  return base === ours && base === theirs ? base : undefined;
}

function fieldOf(slot: Sides<Entry | undefined>, read: (entry: Entry) => string): Sides<string> {
  return mapSides(slot, (entry) => (entry ? read(entry) : ""));
}

function printConflict(slot: ConflictSlot, follower: Entry | undefined, layout: Layout): Piece {
  const print = (entries: readonly Entry[]): string => {
    const last = entries.findLast(({ tree }) => tree);
    const separated = (entry: Entry): Entry =>
      entry === last && follower
        ? { ...entry, separator: layout.separator(entry.separator, follower) }
        : entry;
    return entries.map((entry) => itemText(separated(entry))).join("");
  };
  return conflict(mapSides(slot, print));
}

interface Place {
  readonly first: boolean;
  /** The next entry that is not just a comment. */
  readonly follower: Entry | undefined;
}

function printEntry(
  slot: EntrySlot,
  { first, follower }: Place,
  layout: Layout,
  context: Context,
): Piece[] {
  const entry = entryOf(slot);
  const restyle = (text: string): string =>
    slot.base ? text : layout.reindent(text, slot.ours ? "ours" : "theirs");
  const field = (read: (entry: Entry) => string): Piece[] => {
    const texts = fieldOf(slot, read);
    return slot.base
      ? mergeGlue(texts, context.loose)
      : [decided(texts, restyle(texts.ours || texts.theirs))];
  };
  const choose = (read: (entry: Entry) => string, adjust: (text: string) => string): Piece =>
    decided(
      fieldOf(slot, read),
      adjust(slot.base ? preferChanged(fieldOf(slot, read)) : read(entry)),
    );

  const isLast = (text: string): string =>
    entry.tree?.node.type === "RestElement" ? "" : layout.lastSeparator(text);
  return [
    decided(
      fieldOf(slot, ({ space }) => space),
      layout.space(slot, first),
      slot.rule,
    ),
    ...field(({ comments }) => comments),
    choose(
      ({ joint }) => joint,
      (joint) => (entry.tree ? layout.joint(joint, first) : joint),
    ),
    ...printCode(slot, restyle, context),
    choose(
      ({ separator }) => separator,
      (text) => (!entry.tree ? "" : follower ? layout.separator(text, follower) : isLast(text)),
    ),
    ...field(({ trail }) => trail),
  ];
}

function printCode(slot: EntrySlot, restyle: (text: string) => string, context: Context): Piece[] {
  const trees = mapSides(slot, (entry) => entry?.tree);
  const { tree } = entryOf(slot);
  if (!tree) return [];
  if (isComplete(trees)) return context.mergeNodes(trees);
  const texts = mapSides(trees, (one) => (one ? textOf(one) : ""));
  if (slot.ours && slot.theirs && !sameBody(slot.ours, slot.theirs)) {
    return [
      decided(NO_TEXT, "", "imports"),
      ...(context.mergeAdded(trees.ours!, trees.theirs!) ?? [conflict(texts)]),
    ];
  }
  return [nodeOf([tree], [decided(texts, restyle(textOf(tree)))])];
}
