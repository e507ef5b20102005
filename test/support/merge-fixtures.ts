import { existsSync, readdirSync, readFileSync } from "node:fs";
import { extname, join } from "node:path";
import { mergeTexts } from "../../dist/index.js";
import { PROJECT } from "./sandbox";

export const FOLDER = join(PROJECT, "fixtures/merge");

/** A case is a folder of base, ours, theirs and, unless it must conflict, expected. */
export function readCase(folder) {
  const extension = extname(readdirSync(folder).find((name) => name.startsWith("base")));
  const read = (name) =>
    existsSync(join(folder, name)) ? readFileSync(join(folder, name)) : undefined;
  const [base, ours, theirs, expected] = ["base", "ours", "theirs", "expected"].map((name) =>
    read(name + extension),
  );
  const { reason, rule, ...options } = {
    path: `a${extension}`,
    ...JSON.parse(read("case.json") ?? "{}"),
  };
  return { sides: { base, ours, theirs }, expected, reason, rule, options };
}

/** Every case below `FOLDER`, with its `name`. */
export function readCases() {
  return readdirSync(FOLDER).flatMap((kind) =>
    readdirSync(join(FOLDER, kind)).map((name) => ({
      name: `${kind}/${name}`,
      ...readCase(join(FOLDER, kind, name)),
    })),
  );
}

/** The result, with the ids of the rules that objected. Those in `without` are switched off. */
export function mergeTraced(sides, options, without = []) {
  const objected = new Set();
  const trace = (event) => event.kind === "stop" && objected.add(event.rule);
  return {
    ...mergeTexts(sides, { ...options, probe: { without, trace } }),
    objected: [...objected],
  };
}
