import type { Rule } from "./rule";
import { strayHashbangs } from "./strays";

export const hashbangMissing: Rule<"hashbang-missing"> = {
  id: "hashbang-missing",
  severity: "warning",
  summary: "A JS file that package.json names in bin has no hashbang.",
  remedy: "Add #!/usr/bin/env node as line 1.",
  check(source) {
    if (!source.isBin || !source.isJs || source.hashbang) return [];
    // A displaced hashbang and a conflict on line 1 are findings already.
    if (strayHashbangs(source).length > 0 || source.blocks[0]?.start === 0) return [];
    const message = "package.json names this file in bin, but it has no hashbang.";
    return [{ offset: 0, message, identity: [""] }];
  },
};
