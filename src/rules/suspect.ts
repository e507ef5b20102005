/**
 * A pattern over raw bytes that matches every file in which a rule can find something, except for
 * `hashbang-missing`. It lets `git grep` and the sh hooks pass over the other files unread.
 * It is valid as a POSIX extended and as a Perl regex, in the C locale. hooks/suspect.sh has a copy.
 *
 * `[^!-~]` is any byte but visible ASCII: indentation, a BOM, and the NULs of UTF-16 and UTF-32.
 */
export function suspectPattern(dialect: "extended" | "perl"): string {
  // Perl's engine backtracks, so there the filler must not run on over line ends.
  const filler = dialect === "perl" ? "[^!-~\\r\\n]*+" : "[^!-~]*";
  return `(^|\r)${filler}([<|=>%+]${filler}){7}|#[^ -~]{0,3}!`;
}
