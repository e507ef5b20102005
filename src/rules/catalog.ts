import { conflictMarker } from "./conflict-marker";
import { hashbangArguments } from "./hashbang-arguments";
import { hashbangBom } from "./hashbang-bom";
import { hashbangCrlf } from "./hashbang-crlf";
import { hashbangDisplaced } from "./hashbang-displaced";
import { hashbangDuplicate } from "./hashbang-duplicate";
import { hashbangMissing } from "./hashbang-missing";
import { jujutsuConflict } from "./jujutsu-conflict";
import { MERGE_CHECK_RULES } from "./merge-rules";
import { nixDirective } from "./nix-directive";
import { quotedConflict } from "./quoted-conflict";
import type { RuleFacts, Severity } from "./rule";

export const FILE_RULES = [
  conflictMarker,
  quotedConflict,
  hashbangDisplaced,
  hashbangDuplicate,
  hashbangBom,
  hashbangCrlf,
  hashbangMissing,
  nixDirective,
  hashbangArguments,
  jujutsuConflict,
] as const;

export const RULES = [...FILE_RULES, ...MERGE_CHECK_RULES] as const;

export type RuleId = (typeof RULES)[number]["id"];

/** A rule that is not named keeps its own level. */
export type RuleLevels = Readonly<Partial<Record<RuleId, Severity | "off">>>;

export function ruleById(id: RuleId): RuleFacts<RuleId> {
  return RULES.find((rule) => rule.id === id)!;
}
