/** The library. Importing it does nothing; the parser loads at the first merge that needs it. */
export { parseConflicts } from "./conflict/hunks";
export type {
  CleanHunk,
  ConflictHunk,
  ConflictStyle,
  Hunk,
  MarkedConflict,
  ParsedConflicts,
} from "./conflict/hunks";
export type { Side, Sides } from "./conflict/sides";
export { addBanner, splitScript, type Script } from "./hashbang/header";
export { checkText, fixText, type CheckOptions, type FixResult } from "./library/check";
export { createMergeDriver, mergeDriver, type MergeDriver } from "./library/isomorphic-git";
export { mergeTexts, type MergeTextsOptions, type MergeTextsResult } from "./library/merge";
export { resolveConflicts, type Resolution, type ResolveOptions } from "./library/resolve";
export type { Auto } from "./merge/options";
export type { RuleId, RuleLevels } from "./rules/catalog";
export type { Finding } from "./rules/check";
export type { Severity } from "./rules/rule";
