/** Lists that a formatter keeps in columns, where one long entry changes the padding of all. */
import { takeSide } from "../../../conflict/hunks";
import { mapSides, type Sides } from "../../../conflict/sides";
import type { LineLanguage, Merged } from "../../lists/lines/entry";
import { clean, isClean } from "../../lists/lines/hunks";
import { mergeInside } from "../../lists/lines/merge-entries";
import type { MergeSettings } from "../../options";
import type { Piece } from "./pieces";

export interface Columns {
  /** Equal for lines that differ only in their padding. */
  unpadded(text: string): string;
  linedUp(body: string): string;
}

/** Takes padding for no edit, and lines the result up. `undefined` if that leaves a conflict. */
export function mergeInColumns<P extends Piece>(
  versions: Sides<P>,
  { unpadded, linedUp }: Columns,
  language: LineLanguage<P>,
  settings: MergeSettings,
): Merged | undefined {
  const { head = "", children = [] } = versions.base;
  const old = new Map(children.map((child) => [unpadded(child.text), child]));
  const withOldPadding = mapSides(versions, (own) => ({
    ...own,
    head: unpadded(own.head!) === unpadded(head) ? head : own.head,
    children: own.children?.map((child) => ({
      ...(old.get(unpadded(child.text)) ?? child),
      gap: child.gap,
    })),
  }));
  const merged = mergeInside<P>(withOldPadding, language, settings);
  return "hunks" in merged && isClean(merged.hunks)
    ? { hunks: [clean(linedUp(takeSide(merged.hunks, "ours")), language.rule)] }
    : undefined;
}
