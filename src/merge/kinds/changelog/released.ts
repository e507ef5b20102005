/** A section that one side released is closed to the other side's entries. */
import { diffChars } from "diff";
import { listSides, mapSides, SIDES, type Side, type Sides } from "../../../conflict/sides";
import { groupBy } from "../../../multimap";
import type { Fault } from "../../../syntax/parsed";
import type { Span } from "../../../text/lines";
import { entriesOf, parentsIn, releasesOf, wordingOf, type Outlined } from "./outline";
import type { Release } from "./release";

const PAIRS = [
  ["ours", "theirs"],
  ["theirs", "ours"],
] as const;

function sectionIn(file: Outlined, key: string): Outlined | undefined {
  return file.children.find((child) => child.key === key);
}

/** The sections that are released in `file` and not in `older`: new, no longer pending, or newly dated. */
function releasedSince(older: Outlined, file: Outlined): Outlined[] {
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

type Wordings = ReadonlyMap<string, readonly Outlined[]>;

function wordingsOf(piece: Outlined | undefined): Wordings {
  return groupBy(piece ? entriesOf(piece) : [], ({ head }) => wordingOf(head));
}

/** In a changelog that is kept by day, a date is no release: it lists what each side did that day. */
function isDayOfBoth({ key, release }: Outlined, files: Sides<Outlined>): boolean {
  const isDay = ({ version, date }: Release): boolean => !version && date !== undefined;
  return (
    isDay(release!) &&
    listSides(files).every((file) => releasesOf(file).every((one) => isDay(one.release!))) &&
    SIDES.every((side) => sectionIn(files[side], key))
  );
}

/** Sections that must be decided as one. */
export interface Contested {
  readonly keys: ReadonlySet<string>;
  readonly reason: string;
}

/** Finds where one side released a section, or entries from it, that the other side changed. */
export function contestedSections(files: Sides<Outlined>): Contested | undefined {
  const released = mapSides(files, (file) =>
    releasedSince(files.base, file).filter((section) => !isDayOfBoth(section, files)),
  );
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
export function newChangelogFaults(result: Outlined, files: Sides<Outlined>): Fault[] {
  return [
    ...PAIRS.flatMap(([releaser, writer]) => alteredReleases(result, files, releaser, writer)).map(
      (fault) => ({ ...fault, mayBeMeant: true }),
    ),
    ...doubledReleases(result, files),
    ...doubledHeadings(result, files),
  ];
}

/** A new release must list what it listed in the side that made it. */
function alteredReleases(
  result: Outlined,
  files: Sides<Outlined>,
  releaser: Side,
  writer: Side,
): Fault[] {
  return releasedSince(files.base, files[releaser]).flatMap((section) => {
    const merged = sectionIn(result, section.key);
    if (!merged || merged.release!.isPending || merged.text === section.text) return [];
    if (isDayOfBoth(section, files)) return [];
    // Where both sides made the release, one of them may have amended it since.
    if (merged.text === sectionIn(files[writer], section.key)?.text) return [];
    const [own, now] = [wordingsOf(section), wordingsOf(merged)];
    const [lost, gained] = [surplus(own, now), surplus(now, own)];
    const written = surplus(wordingsOf(files[writer]), wordingsOf(files.base));
    const added = new Set(written.map(({ head }) => wordingOf(head)));
    const slipped = gained.filter(
      (entry) => added.has(wordingOf(entry.head)) && !lost.some((old) => isCorrection(old, entry)),
    );
    if (slipped.length > 0)
      return slipped.map((entry) => ({
        message: `an entry of ${writer} ends up in ${section.label}, which ${releaser} released without it`,
        spans: [merged, entry].map(spanOfHead),
      }));
    if (lost.every((old) => gained.some((entry) => isCorrection(old, entry)))) return [];
    const message = `${section.label} loses an entry that ${releaser} released it with`;
    return [{ message, spans: [{ start: merged.start, end: merged.start + merged.text.length }] }];
  });
}

/** The entries that `these` have more often than `those`. */
function surplus(these: Wordings, those: Wordings): Outlined[] {
  return [...these].flatMap(([wording, entries]) =>
    entries.length > (those.get(wording)?.length ?? 0) ? entries : [],
  );
}

/** With no base, nothing shows that one side released an entry which the other has as unreleased. */
export function doubledEntry(
  result: Outlined,
  { base, ours, theirs }: Sides<Outlined>,
): string | undefined {
  if (base.text !== "") return undefined;
  const [beyondOurs, beyondTheirs] = [ours, theirs].map(
    (side) => new Set(surplus(wordingsOf(result), wordingsOf(side))),
  );
  return [...beyondOurs!].some((entry) => beyondTheirs!.has(entry))
    ? "the sides have one entry under different headings"
    : undefined;
}

/** Where a link leads, and the number of a ticket. */
const REFERENCE = /\]\([^)]*\)|https?:\S+|#\d+/g;
const MOST_CORRECTED_LETTERS = 4;

/**
 * A mended spelling or link belongs in the release that has the entry. Other words or numbers, as in
 * "Bump axe to 1.4" for "Bump axe to 1.2", may tell of a change that the release lacks.
 */
function isCorrection(before: Outlined, after: Outlined): boolean {
  const [old = "", now = ""] = [before, after].map(({ head }) =>
    wordingOf(head)
      .replace(REFERENCE, "")
      .toLowerCase()
      .replace(/[^\p{L}\d]/gu, ""),
  );
  if (old.replace(/\D/g, "") !== now.replace(/\D/g, "")) return false;
  const maxEditLength = Math.min(MOST_CORRECTED_LETTERS, Math.floor(old.length / 8));
  return old === now || diffChars(old, now, { maxEditLength }) !== undefined;
}

function doubledReleases(result: Outlined, files: Sides<Outlined>): Fault[] {
  const byId = (file: Outlined): Map<string, Outlined[]> =>
    groupBy(releasesOf(file), ({ release }) => release!.id);
  const known = listSides(files).map(byId);
  const all = releasesOf(result);
  const parents = parentsIn(result);
  // Packages that share the file, as in `1.0.0 (core)` and `1.0.0 (cli)`, may share versions.
  const sharesVersions = [...known[0]!.values()].some(({ length }) => length > 1);
  const areApart = ([first, second]: readonly Outlined[]): boolean =>
    parents.get(first!) !== parents.get(second!) ||
    (sharesVersions && first!.head !== second!.head) ||
    // Each major version that is kept up may have its own unreleased section, above its own releases.
    (first!.release!.isPending && all.indexOf(second!) > all.indexOf(first!) + 1);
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

/** Each side added `### Fixed` to one release, in another place. */
function doubledHeadings(result: Outlined, files: Sides<Outlined>): Fault[] {
  const doubled = repeatedHeadings(result);
  if (doubled.length === 0) return [];
  const known = new Set(
    [files.ours, files.theirs].flatMap(repeatedHeadings).map(({ message }) => message),
  );
  return doubled.filter(({ message }) => !known.has(message));
}

function repeatedHeadings(file: Outlined): Fault[] {
  const within = ({ children, depth }: Outlined, place: string): Fault[] => {
    // A heading of the release's own level may belong to a release that was not recognised.
    const headings = children.filter((one) => one.form === "heading" && one.depth > depth);
    return [...groupBy(headings, ({ label }) => label.toLowerCase()).values()].flatMap((alike) => [
      ...(alike.length > 1
        ? [
            {
              message: `${place} has ${alike[0]!.label} twice`,
              isMendedByCombining: true,
              spans: alike.map(spanOfHead),
            },
          ]
        : []),
      ...alike.flatMap((heading) => within(heading, `${heading.label} in ${place}`)),
    ]);
  };
  return releasesOf(file).flatMap((release) => within(release, release.label));
}

function spanOfHead({ start, head }: Outlined): Span {
  return { start, end: start + head.length };
}
