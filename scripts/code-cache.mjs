// Saves V8's bytecode for the driver's bundle. V8 compiles a function when it is first called, so
// a process of the driver's merges some samples before its bytecode is taken.
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { build } from "esbuild";

const script = (name, value) => `#!/usr/bin/env node
import { Item${name && `, ${name}`} } from "./item";

/** Sums the items. */
export function total(items: Item[], options = { limit: 1${name && `, ${name}: true`} }): number {
  let sum = ${name === "Left" ? 1 : 0};
  const step = ${name === "Right" ? 2 : 1};
  for (const item of items) {
    if (item.size > options.limit) continue;
    sum += item.size * step;
  }
  return report(sum, ${value});
}

export class Basket {
  items: Item[] = [];
${name && `  with${name} = true;\n`}}
${name && `\nexport function use${name}(): ${name} {\n  return new ${name}();\n}\n`}`;
const data = (name) => `{\n  "name": "a"${name && `,\n  "${name}": 1`}\n}\n`;
const steps = "a();\nb();\nc();\nd();\n";

/** A path, and its base, our side and their side. */
const SAMPLES = [
  ["a.ts", script("", 0), script("Left", 0), script("Right", 0)],
  ["a.ts", script("", 0), script("Left", 1), script("Right", 2)],
  ["a.ts", script("", 0) + steps, script("Left", 0) + steps, `${script("", 0)}${steps}e();\n`],
  ["a.json", data(""), data("left"), data("right")],
];

/** The server reads one request at a time, so each is handed to it in place of a read. */
const WARM_UP = `
import fs from "node:fs";
import { codeCacheFile, loadBundle } from "./src/cli/load-bundle";
const [bundle, ...requests] = process.argv.slice(2);
const { exports, makeCodeCache } = loadBundle(bundle, require("node:module").createRequire(bundle));
const { readSync } = fs;
fs.readSync = (descriptor, buffer, ...rest) =>
  descriptor !== 0 ? readSync(descriptor, buffer, ...rest)
  : requests.length > 0 ? fs.readFileSync(requests.shift()).copy(buffer) : 0;
process.on("exit", () => fs.writeFileSync(codeCacheFile(bundle), makeCodeCache()));
exports.serve();
`;

export async function writeCodeCache() {
  const folder = mkdtempSync(join(tmpdir(), "mergeward-"));
  try {
    await build({
      stdin: { contents: WARM_UP, resolveDir: "." },
      bundle: true,
      platform: "node",
      outfile: join(folder, "warm-up.cjs"),
    });
    const requests = SAMPLES.map((sample, index) => writeRequest(folder, index, sample));
    // The cache fits only a Node.js with the same flags, and the driver's has none.
    const env = { ...process.env, NODE_OPTIONS: "" };
    const args = ["warm-up.cjs", resolve("dist/driver.js"), ...requests];
    const { status, stderr } = spawnSync(process.execPath, args, { cwd: folder, env });
    if (status !== 0)
      console.warn(`The driver has no code cache, and will start slower: ${stderr}`);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

function writeRequest(folder, index, [path, ...sides]) {
  const [base, original, theirs, lines, answer, request] = "base ours theirs lines answer request"
    .split(" ")
    .map((name) => join(folder, `${name}-${index}`));
  [base, original, theirs].forEach((file, side) => writeFileSync(file, sides[side]));
  writeFileSync(lines, sides[1]);
  const { status } = spawnSync("git", ["merge-file", lines, base, theirs], { cwd: folder });
  const fields = {
    kind: "merge",
    base,
    original,
    theirs,
    lines,
    answer,
    path,
    status,
    markerSize: 7,
    config: "",
    baseLabel: "base",
    oursLabel: "ours",
    theirsLabel: "theirs",
    mergedBy: "myers",
    hasLabels: "1",
    command: "merge",
    gitDir: folder,
    operands: "",
  };
  const text = Object.entries(fields).map(([name, value]) => `${name}=${value}\0`);
  writeFileSync(request, `${text.join("")}\0`);
  return request;
}
