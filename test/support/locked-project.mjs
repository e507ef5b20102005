// Projects whose lockfiles a real package manager writes and judges.
import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { managerEnvironment, MANAGERS } from "../tools/managers.mjs";

const PNPM = {
  lockfile: "pnpm-lock.yaml",
  lock: "install --lockfile-only",
  frozen: "install --frozen-lockfile",
  plain: "install --no-frozen-lockfile",
};
const NPM = { lockfile: "package-lock.json", frozen: "ci", plain: "install" };

/** For each format: its file, and how its manager locks, installs frozen, and installs. */
export const FORMATS = {
  "npm-2": { ...NPM, manager: "npm", lock: "install --package-lock-only --lockfile-version=2" },
  "npm-3": { ...NPM, manager: "npm", lock: "install --package-lock-only" },
  "pnpm-6": { ...PNPM, manager: "pnpm8" },
  "pnpm-9": { ...PNPM, manager: "pnpm" },
  "yarn-1": {
    manager: "yarn1",
    lockfile: "yarn.lock",
    lock: "install",
    frozen: "install --frozen-lockfile",
    plain: "install --force",
  },
  "yarn-4": {
    manager: "yarn4",
    lockfile: "yarn.lock",
    lock: "install --mode=update-lockfile",
    frozen: "install --immutable",
    plain: "install",
  },
  bun: {
    manager: "bun",
    lockfile: "bun.lock",
    lock: "install --lockfile-only",
    frozen: "install --frozen-lockfile",
    plain: "install",
  },
};

/** The files of a project, from its manifests by folder. The root's folder is ".". */
export function projectFiles(format, manifests) {
  const hasWorkspaces = Object.keys(manifests).length > 1;
  const files = Object.entries(manifests).map(([folder, manifest]) => {
    const isRoot = folder === ".";
    const whole = {
      name: isRoot ? "shed" : folder.split("/").at(-1),
      version: "1.0.0",
      private: true,
      ...(isRoot && hasWorkspaces && { workspaces: ["packages/*"] }),
      ...manifest,
    };
    const text = `${JSON.stringify(whole, null, 2)}\n`;
    // npm and Yarn 1 find a workspace by its version alone.
    const plain = /^npm|yarn-1/.test(format) ? text.replaceAll('"workspace:', '"') : text;
    return [join(folder, "package.json"), plain];
  });
  if (hasWorkspaces && format.startsWith("pnpm"))
    files.push(["pnpm-workspace.yaml", "packages:\n  - packages/*\n"]);
  return Object.fromEntries(files);
}

/** Runs the format's commands in turn in a new folder under `parent`. Returns the lockfile then. */
export function runInProject(format, { parent, home, registry }, files, ...commands) {
  const { manager, lockfile } = FORMATS[format];
  const folder = mkdtempSync(join(parent, "project-"));
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
  const [program, ...words] = MANAGERS[manager].command();
  const env = managerEnvironment(manager, join(parent, home), registry.url);
  for (const command of commands) {
    const args = [...words, ...(FORMATS[format][command] ?? command).split(" ")];
    const { status, stdout, stderr } = spawnSync(program, args, { cwd: folder, env });
    if (status !== 0) throw new Error(`${format}, ${command}: ${stdout}${stderr}`);
  }
  return readFileSync(join(folder, lockfile), "utf8");
}

/**
 * The files of the three versions, each with its lockfile. The base is locked before the late
 * packages are published, and each side starts from the base's lockfile. With `isTheirsFresh`, theirs
 * starts from none, and so has the newest of everything.
 */
export function lockedVersions(format, manifests, { parent, registry }, isTheirsFresh = false) {
  const { lockfile } = FORMATS[format];
  const lock = (version, home, start) => {
    const files = projectFiles(format, manifests[version]);
    const place = { parent, home, registry };
    return { ...files, [lockfile]: runInProject(format, place, { ...files, ...start }, "lock") };
  };
  const base = lock("base", "early-home");
  registry.publishLate();
  const start = { [lockfile]: base[lockfile] };
  return {
    base,
    ours: lock("ours", "home", start),
    theirs: lock("theirs", "home", isTheirsFresh ? {} : start),
  };
}
