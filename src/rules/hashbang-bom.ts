import { isWide } from "../text/encoding";
import type { Rule } from "./rule";

export const hashbangBom: Rule<"hashbang-bom"> = {
  id: "hashbang-bom",
  severity: "error",
  summary: "A byte-order mark before the hashbang.",
  remedy: "Save the file as UTF-8 without a byte-order mark.",
  check({ bom, encoding, hashbang }) {
    if (!bom || !hashbang) return [];
    const message =
      "A byte-order mark stands before the hashbang, so the system will not run the file.";
    const fix = isWide(encoding) ? undefined : { edits: [], dropsBom: true };
    return [{ offset: 0, message, identity: [""], fix }];
  },
};
