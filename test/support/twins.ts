import * as fs from "node:fs";
import { withoutInstall } from "./installed";

/** With these, both twins give their commits the same ids, which conflict markers show. */
const DATES = { GIT_AUTHOR_DATE: "1700000000 +0000", GIT_COMMITTER_DATE: "1700000000 +0000" };

/** Runs a shell script, and returns its exit code, its output, and the JS files that it leaves. */
export function outcomeOf(box, script: string, env = {}) {
  const { status, stdout, stderr } = box.run("sh", ["-c", script], { env: { ...DATES, ...env } });
  const names = fs.readdirSync(box.root).filter((name) => name !== ".git");
  const files = Object.fromEntries(names.map((name) => [name, box.read(name)]));
  return { status, stdout, stderr, files };
}

/** The outcomes of a script in an installed repository, and in a copy without the install. */
export function twinOutcomes(box, script: string, env = {}) {
  const git = outcomeOf(withoutInstall(box), script, env);
  return { git, ours: outcomeOf(box, script, env) };
}
