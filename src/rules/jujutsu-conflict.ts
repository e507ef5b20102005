import type { Rule } from "./rule";

/** Jujutsu stores a conflict in Git as whole trees, one folder for each side and base, with no marker. */
export const JUJUTSU_FOLDER = /(?<=^|[\\/])\.jjconflict-(?:base|side)-\d+[\\/]/;

export const jujutsuConflict: Rule<"jujutsu-conflict"> = {
  id: "jujutsu-conflict",
  severity: "error",
  summary: "The folders in which Jujutsu stores a conflicted commit.",
  remedy: "Resolve the commit in Jujutsu, as with jj resolve, and use the commit that results.",
  check({ path }) {
    const message = "The .jjconflict folders hold a Jujutsu conflict that is not resolved.";
    return JUJUTSU_FOLDER.test(path) ? [{ offset: 0, message, identity: [""] }] : [];
  },
};
