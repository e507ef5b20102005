/** What other settings, or `resolve --finish`, would make of a file that the driver leaves open. */
import type { Sides } from "../conflict/sides";
import { isLockfile } from "../lockfiles/project";
import { hasGeneratedHeader } from "../merge/generated";
import { kindNameOf } from "../merge/kinds/catalog";
import { LIKE_A_VERSION } from "../merge/kinds/manifest/copies";
import type { MergeSettings } from "../merge/options";
import { mergeLines } from "../merge/sequence";
import { baseName } from "../syntax/language";
import { LimitPassed } from "../syntax/limits";

export interface Prospects {
  /** `"versions": "higher"` resolves it. */
  readonly yieldsToHigher: boolean;
  /** Whether the result of `"auto": "all"` agrees with the commit. Absent if that leaves a conflict. */
  readonly agreesAtAutoAll: boolean | undefined;
  /** By its header or its attribute. */
  readonly saysGenerated: boolean;
  /** Its conflicts, if each has something like a version in it. */
  readonly possibleCopies: readonly Sides<string>[];
}

const MANIFESTS = ["package.json", "pnpm-workspace.yaml"];

/** `agreesWith` merges the file with other settings. It gives `undefined` for a conflict. */
export function prospectsOf(
  path: string,
  texts: Sides<string>,
  settings: MergeSettings,
  agreesWith: (other: MergeSettings) => boolean | undefined,
): Prospects {
  const isLock = isLockfile(path);
  const hasVersions = isLock || MANIFESTS.includes(baseName(path));
  const mayGuess = settings.auto === "safe" && !isLock && kindNameOf(path) !== undefined;
  return {
    yieldsToHigher:
      hasVersions &&
      settings.versions !== "higher" &&
      agreesWith({ ...settings, versions: "higher" }) !== undefined,
    agreesAtAutoAll: mayGuess ? agreesWith({ ...settings, auto: "all" }) : undefined,
    saysGenerated: settings.isMarkedGenerated?.() ?? hasGeneratedHeader(texts.ours),
    possibleCopies: isLock ? [] : possibleCopiesIn(texts),
  };
}

function possibleCopiesIn(texts: Sides<string>): Sides<string>[] {
  if (!LIKE_A_VERSION.test(texts.base)) return [];
  try {
    const conflicts = mergeLines(texts).flatMap((hunk) =>
      hunk.kind === "conflict" ? [{ ...hunk, base: hunk.base ?? "" }] : [],
    );
    return conflicts.every(({ base }) => LIKE_A_VERSION.test(base)) ? conflicts : [];
  } catch (error) {
    if (error instanceof LimitPassed) return [];
    throw error;
  }
}
