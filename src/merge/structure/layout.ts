import {
  isComplete,
  listSides,
  mapSides,
  preferChanged,
  type Side,
  type Sides,
} from "../../conflict/sides";
import type { Entries, Entry } from "./entries";

/** How the merged list is spaced and separated, learnt from its versions. */
export interface Layout {
  /** The space before an entry, given its versions and whether it now comes first. */
  space(entry: Sides<Entry | undefined>, first: boolean): string;
  /** These take what the entry had, and return what it needs in its new place. */
  joint(own: string, first: boolean): string;
  separator(own: string, follower: Entry): string;
  lastSeparator(own: string): string;
  padding(empty: boolean): string;
  /** Shifts what one side added, if the other side changed the list's indentation. */
  reindent(text: string, side: Side): string;
}

/** Lists whose entries end themselves, or need nothing between them. */
const UNSEPARATED =
  /^(?:Program|BlockStatement|StaticBlock|TSModuleBlock|ClassBody|Switch\w+|JSX\w+)\.|\.decorators$/;
const TYPE_MEMBERS = /^(?:TSInterfaceBody|TSTypeLiteral)\./;

export function layoutOf(versions: Sides<Entries>, listId: string): Layout {
  const code = mapSides(versions, ({ entries }) => entries.filter(({ tree }) => tree));
  const all = listSides(code).toReversed();
  const tightest = listId === "Program.body" ? "\n" : listId.endsWith(".children") ? "" : " ";
  const breaks = mapSides(versions, ({ entries }) => lineBreakOf(entries, tightest));
  const lineBreak = mergeKnown(breaks);
  const between = all
    .flatMap((entries) => entries.slice(0, -1))
    .find(({ separator }) => separator.length > 0 && !separator.includes("*"))?.separator;
  const trailing =
    mergeKnown(mapSides(code, (entries) => entries.at(-1)?.separator.slice(-1))) ?? "";
  const firstJoint = mergeKnown(mapSides(code, (entries) => entries[0]?.joint)) ?? "";

  // One level of indentation is what the entries have more than the closing bracket.
  const steps = mapSides(
    versions,
    ({ padding }, side) =>
      breaks[side]?.slice(/\r?\n[^\n]*$/.exec(padding)?.[0].length ?? Infinity) || undefined,
  );
  const reindent = (text: string, side: Side): string => {
    const own = breaks[side];
    if (
      !own?.includes("\n") ||
      !lineBreak?.includes("\n") ||
      own === lineBreak ||
      /`|\\\r?\n/.test(text)
    )
      return text;
    const [step, wanted] = [steps[side], mergeKnown(steps)];
    return text.replace(/\r?\n[ \t]*/g, (indent) => {
      if (!indent.startsWith(own)) return indent;
      const deeper = indent.slice(own.length);
      return lineBreak + (step && wanted ? deeper.replaceAll(step, wanted) : deeper);
    });
  };

  /** What its side has before the first entry, or before the second. */
  const spaceAt = (first: boolean, side: keyof Sides<unknown>): string => {
    const { entries } = versions[side];
    if (first) return mergeKnown(mapSides(versions, (version) => version.entries[0]?.space)) ?? "";
    const model =
      entries[1] ?? listSides(versions).find((version) => version.entries[1])?.entries[1];
    return model?.space ?? (lineBreak || tightest);
  };

  return {
    space(entry, first) {
      const side = entry.ours ? "ours" : "theirs";
      const spaces = mapSides(entry, (one) => (one?.first === first ? one.space : undefined));
      const own = mergeKnown(spaces) ?? spaceAt(first, side);
      if (entry.base || lineBreak === undefined || (breaks[side] ?? lineBreak) === lineBreak)
        return own;
      return own.includes("\n") && lineBreak.includes("\n")
        ? reindent(own, side)
        : first
          ? spaceAt(true, side)
          : lineBreak;
    },
    joint(own, first) {
      if (first) return own.includes("/") ? own : firstJoint;
      return own;
    },
    separator(own, follower) {
      if (follower.joint !== "") return own.slice(0, -1).trimEnd();
      if (own !== "" || UNSEPARATED.test(listId)) return own;
      if (TYPE_MEMBERS.test(listId))
        return between ?? (trailing || (follower.space.includes("\n") ? "" : ";"));
      return (
        between ??
        (listId.startsWith("TSUnion") ? " |" : listId.startsWith("TSIntersection") ? " &" : ",")
      );
    },
    lastSeparator: (own) => (trailing === "" ? own.slice(0, -1).trimEnd() : own || trailing),
    padding(empty) {
      const paddings = mapSides(versions, ({ entries, padding }) =>
        empty === (entries.length === 0) ? padding : undefined,
      );
      return mergeKnown(paddings) ?? (listId === "Program.body" ? versions.ours.padding : "");
    },
    reindent,
  };
}

/** A line end and indentation, or the space between entries on one line. Unknown for an empty list. */
function lineBreakOf(entries: readonly Entry[], tightest: string): string | undefined {
  const broken = entries.find(({ space }) => space.includes("\n"))?.space;
  return broken === undefined
    ? entries[0] && (entries[1]?.space ?? tightest)
    : /\r?\n[^\n]*$/.exec(broken)![0];
}

/** A version that has no such value has no say. */
function mergeKnown(values: Sides<string | undefined>): string | undefined {
  if (isComplete(values)) return preferChanged(values);
  return values.ours ?? values.theirs ?? values.base;
}
