// usage: npm run bench [-- large | driver | push | merge | growth ...]
import { execFileSync } from "node:child_process";
import { cpus } from "node:os";
import { growth } from "./growth.mjs";
import { printRatioHeading, RATIOS } from "./ratios.mjs";

const wanted = (name) => process.argv.length === 2 || process.argv.includes(name);

console.log(
  `${cpus().length} × ${cpus()[0].model}, Node.js ${process.version}, ${execFileSync("git", ["--version"])}`,
);
printRatioHeading();
for (const [name, measure] of Object.entries(RATIOS)) if (wanted(name)) measure();
console.log();
if (wanted("growth")) growth();
