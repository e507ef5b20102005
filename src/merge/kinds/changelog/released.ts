/** A section that one side released is closed to the other side's entries. */
import { listSides, mapSides, type Side, type Sides } from "../../../conflict/sides";
import { groupBy } from "../../../multimap";
import type { Fault } from "../../../syntax/parsed";
import { splitLines, type Span } from "../../../text/lines";
import { entriesOf, releasesOf, wordingOf, type Piece } from "./outline";

const PAIRS = [
  ["ours", "theirs"],
  ["theirs", "ours"],
] as const;

function sectionIn(file: Piece, key: string): Piece | undefined {
  return file.children.find((child) => child.key === key);
}

/** The sections that are released in `file` and not in `older`: new, no longer pending, or newly dated. */
function releasedSince(older: Piece, file: Piece): Piece[] {
  const old = new Map(releasesOf(older).map(({ key, release }) => [key, release!]));
  const newest = releasesOf(older).find(({ release }) => !release!.isPending);
  return releasesOf(file).filter(({ key, release }) => {
    const before = old.get(key);
    return (
      !release!.isPending &&
      (!before || before.isPending || (key === newest?.key && !before.date && release!.date))
    );
  });
}

type Wordings = ReadonlyMap<string, readonly Piece[]>;

function wordingsOf(piece: Piece | undefined): Wordings {
  return groupBy(piece ? entriesOf(piece) : [], ({ head }) => wordingOf(head));
}

/** Sections that must be decided as one. */
export interface Contested {
  readonly keys: ReadonlySet<string>;
  readonly reason: string;
}

/** Finds where one side released a section, or entries from it, that the other side changed. */
export function contestedSections(files: Sides<Piece>): Contested | undefined {
  const released = mapSides(files, (file) => releasedSince(files.base, file));
  const releasedKeys = [...released.ours, ...released.theirs].map(({ key }) => key);
  const twice = released.ours.find(({ key, text }) =>
    released.theirs.some((other) => other.key === key && other.text !== text),
  );
  for (const [releaser, other] of PAIRS) {
    const [first] = released[releaser];
    if (!first) continue;
    const source = releasesOf(files.base).find((old) => {
      const [own, others] = [sectionIn(files[releaser], old.key), sectionIn(files[other], old.key)];
      if (others?.text === old.text) return false;
      if (own && released[releaser].includes(own)) return own.text !== others?.text;
      if (!old.release!.isPending) return false;
      const left = wordingsOf(own);
      const isEmptied = !own || [...wordingsOf(old).keys()].some((wording) => !left.has(wording));
      // Where both sides made the same release, what they added since is theirs to keep.
      return isEmptied && !released[releaser].every(({ key }) => sectionIn(files[other], key));
    });
    if (source)
      return {
        keys: new Set([source.key, ...releasedKeys]),
        reason: `${releaser} released ${first.label}; ${other} changed what it was made from`,
      };
  }
  return (
    twice && {
      keys: new Set(releasedKeys),
      reason: `both sides released ${twice.label}, differently`,
    }
  );
}

/** Verify for changelogs. */
export function newChangelogFaults(result: Piece, files: Sides<Piece>): Fault[] {
  return [
    ...PAIRS.flatMap(([releaser, writer]) => slippedEntries(result, files, releaser, writer)),
    ...doubledReleases(result, files),
  ];
}

function slippedEntries(result: Piece, files: Sides<Piece>, releaser: Side, writer: Side): Fault[] {
  const unknownToWriter = new Set(releasedSince(files[writer], files[releaser]));
  const sections = releasedSince(files.base, files[releaser]).filter((section) =>
    unknownToWriter.has(section),
  );
  return sections.flatMap((section) => {
    const merged = sectionIn(result, section.key);
    if (!merged || merged.release!.isPending || merged.text === section.text) return [];
    const [old, written] = [wordingsOf(files.base), wordingsOf(files[writer])];
    const [own, now] = [wordingsOf(section), wordingsOf(merged)];
    const replaced = surplus(own, now);
    const added = new Set(surplus(written, old).map(({ head }) => wordingOf(head)));
    return surplus(now, own)
      .filter(
        (entry) =>
          added.has(wordingOf(entry.head)) &&
          !replaced.some((before) => isCorrection(before, entry)),
      )
      .map((entry) => ({
        message: `an entry of ${writer} ends up in ${section.label}, which ${releaser} released without it`,
        spans: [merged, entry].map(spanOfHead),
      }));
  });
}

/** The entries that `these` have more often than `those`. */
function surplus(these: Wordings, those: Wordings): Piece[] {
  return [...these].flatMap(([wording, entries]) =>
    entries.length > (those.get(wording)?.length ?? 0) ? entries : [],
  );
}

/** A corrected entry belongs in the release that has the entry. It keeps at least half of its words. */
function isCorrection(before: Piece, after: Piece): boolean {
  // Where entries have no bullets, one more line is one more entry.
  if (after.form === "paragraph" && splitLines(after.head).length > splitLines(before.head).length)
    return false;
  const wordsOf = ({ head }: Piece): Set<string> =>
    new Set(head.toLowerCase().match(/[\p{L}\d]+/gu));
  const [old, now] = [wordsOf(before), wordsOf(after)];
  return 2 * [...old].filter((word) => now.has(word)).length >= Math.min(old.size, now.size);
}

function doubledReleases(result: Piece, files: Sides<Piece>): Fault[] {
  const byId = (file: Piece): Map<string, Piece[]> =>
    groupBy(releasesOf(file), ({ release }) => release!.id);
  const known = listSides(files).map(byId);
  const all = releasesOf(result);
  // Each major version that is kept up may have its own unreleased section, above its own releases.
  const areApart = ([first, second]: readonly Piece[]): boolean =>
    first!.release!.isPending && all.indexOf(second!) > all.indexOf(first!) + 1;
  return [...byId(result)].flatMap(([id, sections]) =>
    sections.length > Math.max(1, ...known.map((ids) => ids.get(id)?.length ?? 0)) &&
    !areApart(sections)
      ? [
          {
            message: `there are two sections for ${sections[0]!.label}`,
            spans: sections.map(spanOfHead),
          },
        ]
      : [],
  );
}

function spanOfHead({ start, head }: Piece): Span {
  return { start, end: start + head.length };
}
