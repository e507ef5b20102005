import { execFileSync } from "node:child_process";
import { cpSync, readFileSync, rmSync } from "node:fs";
import { dirname, join } from "node:path";

/** Writes to dist/types the declarations that the library's entry leads to, and no others. */
export function writeTypes() {
  const all = "dist/all-types";
  const tsc = "node_modules/typescript/bin/tsc";
  execFileSync(process.execPath, [tsc, "-p", "tsconfig.types.json", "--outDir", all], {
    stdio: "inherit",
  });
  const needed = new Set(["index"]);
  for (const name of needed) {
    const file = join(all, `${name}.d.ts`);
    for (const [, target] of readFileSync(file, "utf8").matchAll(
      /(?:from |import\()"(\.[^"]*)"/g,
    )) {
      needed.add(join(dirname(name), target));
    }
    cpSync(file, join("dist/types", `${name}.d.ts`));
  }
  rmSync(all, { recursive: true });
}
