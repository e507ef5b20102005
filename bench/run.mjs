// Prints the tables of docs/speed.md. usage: npm run bench [-- PART...]
import { execFileSync } from "node:child_process";
import { cpus } from "node:os";
import { large, push } from "./checks.mjs";
import { driver, merge, rebase, replay } from "./driver.mjs";
import { growth } from "./growth.mjs";
import { lockfile } from "./lockfile.mjs";
import { resolver } from "./resolver.mjs";
import { printHeading } from "./tools.mjs";

/** Each part prints rows of the table of ratios. */
const RATIOS = { merge, rebase, driver, replay, large, push, resolver };
const PARTS = [...Object.keys(RATIOS), "lockfile", "growth"];

const wanted = process.argv.length > 2 ? process.argv.slice(2) : PARTS;
const unknown = wanted.find((name) => !PARTS.includes(name));
if (unknown) {
  console.error(`There is no part "${unknown}". The parts are: ${PARTS.join(", ")}.`);
  process.exit(2);
}

console.log(
  `${cpus().length} × ${cpus()[0].model}, Node.js ${process.version}, ${execFileSync("git", ["--version"])}`,
);
const ratios = Object.entries(RATIOS).filter(([name]) => wanted.includes(name));
if (ratios.length > 0) printHeading("Work", "Time", "Beside", "Time", "Ratio", "Target");
for (const [, measure] of ratios) await measure();
console.log();
if (wanted.includes("lockfile")) {
  lockfile();
  console.log();
}
if (wanted.includes("growth")) growth();
