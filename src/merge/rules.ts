/** Each thing that a merge can do beyond Git's, by its id, in words that complete "mergeward …". */
export const MERGE_RULES = {
  history: "merged from a base with the changes that both sides once had",
  header: "kept the hashbang on the first line",
  encoding: "merged the text apart from its encoding and line ends",
  imports: "combined changes to different imports",
  exports: "combined changes to different exports",
  keys: "combined changes to different keys",
  members: "combined changes to different members",
  attributes: "combined changes to different attributes",
  unions: "combined changes to different members of a union",
  declarations: "combined changes to different declarations",
  tests: "combined changes to different tests",
  cases: "combined changes to different cases of a switch",
  "sorted-items": "put both sides' additions into a sorted list",
  "set-items": "kept both sides' additions to a list that is read as a set",
  neighbours: "combined edits that are next to each other but independent",
  wrap: "kept one side's edit inside what the other side put around it",
  move: "carried one side's edit to where the other side moved the code",
  reformat: "kept one side's edit where the other side only reformatted",
  "same-change": "took a change that both sides made once",
  insertions:
    "kept all that both sides inserted, ours first, though that may not be what they meant",
  tokens: "combined edits that may depend on each other",
  ranges: "took the higher version range, which lies within the lower one",
  versions: "took the higher of two raised versions",
  lockfile: "merged the locked packages as a dependency graph",
  changelog: "kept both sides' changelog entries",
  verify: "marked a conflict, because the lines merge into a broken file",
  "favor-ours": "took ours where the sides conflict",
  "favor-theirs": "took theirs where the sides conflict",
} as const;

export type MergeRule = keyof typeof MERGE_RULES;
