import type { ConflictHunk } from "../conflict/hunks";

/** What can be said of a conflict from its lines alone. */
export function reasonByLines({ base, ours, theirs }: ConflictHunk): string {
  if (base === "") return "both sides added lines here";
  if (ours === "") return "ours deleted these lines; theirs changed them";
  if (theirs === "") return "theirs deleted these lines; ours changed them";
  return "both sides changed these lines";
}
