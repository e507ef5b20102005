/** What a heading says of a release. */
export interface Release {
  /** The same for each way to write the heading of one release. */
  readonly id: string;
  /** The product, or the package where one changelog has several. */
  readonly name?: string | undefined;
  readonly version?: string | undefined;
  readonly date?: string | undefined;
  /** It is still to come: `Unreleased`, `1.2.0 - TBD`, `5.x`. */
  readonly isPending: boolean;
}

/** The patterns here take quadratic time on a line full of brackets. */
const LONGEST_TITLE = 500;

const MONTH = "(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*\\.?";
const DAY = "\\d{1,2}(?:st|nd|rd|th)?";
const DATE = new RegExp(
  `\\b(?:\\d{4}[-/]\\d{1,2}[-/]\\d{1,2}|\\d{1,2}[-/]\\d{1,2}[-/]\\d{4}|(?:${DAY} )?${MONTH}(?: ${DAY})?,? \\d{4})\\b`,
  "i",
);
const VERSION =
  /^(?:(?:version|release):? )?(?:(@?[a-z][\w./-]*?(?: [a-z][\w./-]*?){0,3}?)(@| |-(?=v)))??v?((?:\d+(?:\.(?:\d+|x))+|(?<=^v|^version )\d+\b)(?:-[a-z\d][\w.-]*)?)/i;
const NO_DATE_YET =
  /\b(?:un-?released|not (?:yet )?released|tb[ad]|upcoming|pending|wip|draft|planned|coming soon|in (?:development|progress)|development version|next|yyyy|xxxx?|xx)\b|\?\?/i;
/** `5.x`, `1.2.0-SNAPSHOT`, `1.2.dev0`. Not `1.2.0-dev.3`, which is published. */
const WORKING_VERSION = /^[\d.]+(?:x|(?:-wip|-dev|-snapshot|\.dev0)(?![\w.-]))/i;
const PENDING =
  /^(?:un-?released\b.*|(?:not (?:yet )?released|upcoming|v?next|master|main|head|dev|develop|development|in development|in progress|pending|current|future|wip|tb[ad])(?: (?:release|version|changes|branch))?\W*(?:un-?released\W*)?)$/i;

/** `undefined` for a heading such as "Bug fixes". With `isBare`, it may hold no other words. */
export function releaseOf(heading: string, isBare = false): Release | undefined {
  const title = plainTitle(heading);
  const date = DATE.exec(title)?.[0];
  const undated = title.replace(DATE, "").replace(/^[^\p{L}\d@]+/u, "");
  const [matched = "", name, joiner, version] = VERSION.exec(undated) ?? [];
  const rest = undated.slice(matched.length);
  const hasWords = /\p{L}/u.test(rest.replace(NO_DATE_YET, ""));
  if (!version && PENDING.test(undated) && !(isBare && hasWords))
    return { id: "unreleased", isPending: true };
  if (isBare && (hasWords || name?.includes(" "))) return undefined;
  // "Node 18.0 support" is no release.
  if (version && !(hasWords && joiner === " " && !date)) {
    const isPending = NO_DATE_YET.test(rest) || WORKING_VERSION.test(version + rest);
    return { id: name ? `${name}@${version}` : version, name, version, date, isPending };
  }
  // Nor is "Removed in May 2024".
  const endsSentence =
    date !== undefined && /(?<!released?)(?<=\p{L}) $/iu.test(title.slice(0, title.indexOf(date)));
  return date && !endsSentence ? { id: title, date, isPending: false } : undefined;
}

/** Some projects say in the line below the heading when it was released, or that it is not yet. */
export function withStatus(release: Release, line: string): Release {
  const status = plainTitle(line).replaceAll("_", "");
  const rest = status.replace(DATE, "").replace(NO_DATE_YET, "");
  if (release.date || !/^(?:\P{L}|released?|date|on)*$/iu.test(rest)) return release;
  const isPending = release.isPending || NO_DATE_YET.test(status);
  return { ...release, date: DATE.exec(status)?.[0], isPending };
}

/** For a heading that only its level shows to be a release, such as "Spring (upcoming)". */
export function releaseTitled(title: string): Release {
  return { id: title, isPending: NO_DATE_YET.test(title) };
}

/** Without links, tags and emphasis. */
export function plainTitle(heading: string): string {
  return heading
    .slice(0, LONGEST_TITLE)
    .replace(/\]\([^)]*\)|<[^>]*>|:[a-z_]+:|[[\]*`#\\]/g, "")
    .replace(/\s+/g, " ")
    .trim();
}
