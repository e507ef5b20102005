/**
 * A pattern over raw bytes that matches every file in which a rule can find something, except for
 * `hashbang-missing` and `jujutsu-conflict`. It lets `git grep` and the sh hooks pass over the other files unread.
 * It needs the C locale. hooks/suspect.sh has a copy of the POSIX extended form.
 *
 * `[^!-~]` is any byte but visible ASCII: indentation, a BOM, and the NULs of UTF-16 and UTF-32.
 * `<` and `>` count anywhere in a line, since a formatter may have joined a marker to its text,
 * and six of them do, since a marker may have lost one.
 * The others count after a backslash too, which is how Markdown escapes them.
 */
export function suspectPattern(dialect: "extended" | "perl"): string {
  // Perl's engine is quickest with no anchor, though it then picks rulers in comments too.
  if (dialect === "perl") return String.raw`([<|=>%+])(?:[\x00 ]*+\1){5}|#\x00{0,3}!`;
  return "(^|\r|\\\\)[^!-~]*([<|=>%+][^!-~]*){7}|([<>][^!-~]*){6}|#[^ -~]{0,3}!";
}
