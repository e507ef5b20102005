import type { MergeResult } from "../merge/merge";

/** What the driver did that Git would not have done, for one line. `undefined` if nothing. */
export function describeMerge({ clean, rules, remark }: MergeResult): string | undefined {
  const favored = rules.find((rule) => rule.startsWith("favor-"))?.slice("favor-".length);
  const applied = rules.filter((rule) => !rule.startsWith("favor-") && rule !== "verify");
  const whole = clean && !favored;
  const parts = [
    applied.length > 0 && `${whole ? "resolved" : "partly resolved"} (${applied.join(", ")})`,
    remark,
    rules.includes("verify") && !favored && "the clash is marked as a conflict",
    favored && `took ${favored} where the sides conflict`,
  ];
  return parts.filter(Boolean).join("; ") || undefined;
}
