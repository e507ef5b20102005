import type { Rule } from "./rule";

/** `env`, and more than one word. With `-S`, also behind other short flags, env splits them itself. */
const UNSPLIT = /^(#![ \t]*\S*\/env[ \t]+)(?!-[iv0]*S|--s)\S+[ \t]+\S/;

export const hashbangArguments: Rule<"hashbang-arguments"> = {
  id: "hashbang-arguments",
  severity: "warning",
  summary: "A hashbang that gives env several words without -S.",
  remedy: "Put -S after env. It gives $ and \\ a meaning, so check those.",
  check({ hashbang }) {
    const at = hashbang && UNSPLIT.exec(hashbang.text)?.[1]!.length;
    if (!at) return [];
    const message =
      "Linux hands all that follows env to it as one word, so the script will not start.";
    const fix = /[$\\]/.test(hashbang.text)
      ? undefined
      : { edits: [{ start: at, end: at, text: "-S " }] };
    return [{ offset: 0, message, identity: [""], fix }];
  },
};
