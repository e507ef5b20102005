import { nextLineStart } from "../text/lines";
import type { Rule } from "./rule";

export const hashbangCrlf: Rule<"hashbang-crlf"> = {
  id: "hashbang-crlf",
  severity: "warning",
  summary: "A hashbang line that ends in a carriage return.",
  remedy: "End line 1 with LF alone.",
  check({ text, hashbang, storedWithLf }) {
    if (!hashbang || text[hashbang.end] !== "\r") return [];
    const lineEnd = { start: hashbang.end, end: nextLineStart(text, hashbang.end) };
    if (storedWithLf && text[lineEnd.start + 1] === "\n") return [];
    const message =
      "The hashbang line ends in CR, which the system takes as part of the program's name.";
    return [{ offset: 0, message, identity: [""], fix: { edits: [{ ...lineEnd, text: "\n" }] } }];
  },
};
