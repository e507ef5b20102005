import type { RuleLevels } from "../rules/catalog";
import { check, publicFinding, type Finding } from "../rules/check";
import { fix } from "../rules/fix";
import { readContent, writeContent, type Content, type Like } from "./content";

export interface CheckOptions {
  /** The file's name, which gives its language. Nothing is read from disk. Default: a `.js` file. */
  readonly path?: string;
  readonly executable?: boolean;
  /** A `package.json` names the file in `bin`. */
  readonly isBin?: boolean;
  /** Shorter runs are not markers. Default: 7. */
  readonly markerSize?: number;
  readonly rules?: RuleLevels;
}

export interface FixResult<T extends Content> {
  readonly content: Like<T>;
  readonly fixed: readonly Finding[];
  /** What is left. */
  readonly findings: readonly Finding[];
}

/** What `mergeward scan` finds in one file. A binary has no findings. */
export function checkText(
  content: Content,
  { rules, path = "file.js", ...facts }: CheckOptions = {},
): Finding[] {
  const decoded = readContent(content);
  return decoded ? check(decoded, { ...facts, path }, rules).map(publicFinding) : [];
}

/** What `mergeward scan --fix` makes of one file. */
export function fixText<T extends Content>(
  content: T,
  { rules, path = "file.js", ...facts }: CheckOptions = {},
): FixResult<T> {
  const decoded = readContent(content);
  if (!decoded) return { content: content as Content as Like<T>, fixed: [], findings: [] };
  const outcome = fix(decoded, { ...facts, path }, rules);
  return {
    content: writeContent(outcome.content, content),
    fixed: outcome.fixed.map(publicFinding),
    findings: outcome.remaining.map(publicFinding),
  };
}
