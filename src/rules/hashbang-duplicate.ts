import type { Rule } from "./rule";
import { dropping, strayHashbangs } from "./strays";

export const hashbangDuplicate: Rule<"hashbang-duplicate"> = {
  id: "hashbang-duplicate",
  severity: "error",
  summary: "A further hashbang in a JS file that starts with one.",
  remedy: "Keep the right one on line 1, and delete the other.",
  check(source) {
    const { hashbang } = source;
    if (!hashbang) return [];
    return strayHashbangs(source).map((stray) => {
      const identical = stray.text.trimEnd() === hashbang.text.trimEnd();
      return {
        offset: stray.start,
        message: `A second hashbang${identical ? "" : ", unlike the first,"} is a syntax error.`,
        identity: [stray.text],
        fix: identical ? dropping(source, stray) : undefined,
      };
    });
  },
};
