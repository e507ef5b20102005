import { existsSync, readdirSync, readFileSync } from "node:fs";
import { extname, join } from "node:path";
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
  const { reason, ...options } = {
    path: `a${extension}`,
    ...JSON.parse(read("case.json") ?? "{}"),
  };
  return { sides: { base, ours, theirs }, expected, reason, options };
}
