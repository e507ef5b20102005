import { conflictMarker } from "./conflict-marker";
import { hashbangBom } from "./hashbang-bom";
import { hashbangCrlf } from "./hashbang-crlf";
import { hashbangDisplaced } from "./hashbang-displaced";
import { hashbangDuplicate } from "./hashbang-duplicate";
import { hashbangMissing } from "./hashbang-missing";
import { nixDirective } from "./nix-directive";
import { quotedConflict } from "./quoted-conflict";
import type { Rule, Severity } from "./rule";

export const RULES = [
  conflictMarker,
  quotedConflict,
  hashbangDisplaced,
  hashbangDuplicate,
  hashbangBom,
  hashbangCrlf,
  hashbangMissing,
  nixDirective,
] as const;

export type RuleId = (typeof RULES)[number]["id"];

/** A rule that is not named keeps its own level. */
export type RuleLevels = Readonly<Partial<Record<RuleId, Severity | "off">>>;

export function ruleById(id: RuleId): Rule<RuleId> {
  return RULES.find((rule) => rule.id === id)!;
}
