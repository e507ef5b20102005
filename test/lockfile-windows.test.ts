import { once } from "node:events";
import { lstatSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { afterEach, expect, test, vi } from "vitest";
import { mirrorProject } from "../src/lockfiles/mirror";
import { startProgram } from "../src/lockfiles/start-program";
import { scratch } from "./support/sandbox";

afterEach(() => {
  vi.unstubAllGlobals();
  vi.unstubAllEnvs();
});

test("Yarn 1's mirror links only to folders, as a junction can", () => {
  const project = scratch();
  mkdirSync(join(project, "src"));
  writeFileSync(join(project, "package.json"), "{}");
  symlinkSync("package.json", join(project, "linked.json"));
  symlinkSync("nowhere", join(project, "dangling"));
  mirrorProject(project, join(project, ".mirror"));
  const isLink = (name) => lstatSync(join(project, ".mirror", name)).isSymbolicLink();
  expect(["src", "package.json", "linked.json"].map(isLink)).toEqual([true, false, false]);
});

test("on Windows, a manager's batch file is found on PATH, and not in the project", async () => {
  const [project, bin] = [scratch(), join(scratch(), "Program Files")];
  mkdirSync(bin);
  for (const [folder, name] of [
    [project, "yarn.cmd"],
    [bin, "yarn"],
    [bin, "yarn.cmd"],
  ])
    writeFileSync(join(folder, name), '#!/bin/sh\necho "$0" "$@" >said\n', { mode: 0o755 });
  vi.stubEnv("PATH", [".", bin].join(delimiter));
  // Node.js starts this in place of cmd.exe.
  vi.stubEnv("comspec", "/bin/sh");
  vi.stubGlobal("process", { ...process, platform: "win32" });
  expect(startProgram("pnpm", [], { cwd: project })).toBeUndefined();
  await once(startProgram("yarn", ["install"], { cwd: project }), "close");
  expect(readFileSync(join(project, "said"), "utf8")).toBe(`${join(bin, "yarn.cmd")} install\n`);
});
