/** A temporary repository that can read all the objects of another, and can change nothing in it. */
import {
  copyFileSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { ENDING_SIGNALS } from "../../system/processes";
import { git, gitPath, linesOf, type GitOptions } from "../run";

/** `work` gets the options that run Git there. It has no config and no attributes, so Git calls no merge driver. */
export async function withScratchRepository<T>(
  cwd: string,
  work: (scratch: GitOptions) => Promise<T>,
): Promise<T> {
  const folder = mkdtempSync(join(tmpdir(), "mergeward-scratch-"));
  const remove = (): void => rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
  const onSignal = (signal: NodeJS.Signals): void => {
    remove();
    process.kill(process.pid, signal);
  };
  for (const signal of ENDING_SIGNALS) process.once(signal, onSignal);
  try {
    return await work(await setUp(cwd, folder));
  } finally {
    for (const signal of ENDING_SIGNALS) process.off(signal, onSignal);
    remove();
  }
}

async function setUp(cwd: string, folder: string): Promise<GitOptions> {
  const objects = join(folder, "objects");
  const env = {
    GIT_DIR: folder,
    GIT_COMMON_DIR: folder,
    GIT_OBJECT_DIRECTORY: objects,
    GIT_ALTERNATE_OBJECT_DIRECTORIES: "",
    // Git for Windows knows this name too, and rejects that of its own system.
    GIT_CONFIG_GLOBAL: "/dev/null",
    GIT_CONFIG_NOSYSTEM: "1",
    GIT_CONFIG_COUNT: "0",
    GIT_CONFIG_PARAMETERS: "'core.attributesFile='",
    GIT_ATTR_NOSYSTEM: "1",
    GIT_INDEX_FILE: join(folder, "index"),
  };
  const [format] = linesOf(await git(["rev-parse", "--show-object-format"], { cwd }));
  mkdirSync(join(objects, "pack"), { recursive: true });
  mkdirSync(join(folder, "refs"));
  writeFileSync(join(folder, "HEAD"), "ref: refs/heads/main\n");
  writeFileSync(
    join(folder, "config"),
    `[core]\nrepositoryFormatVersion = 1\nbare = true\n[extensions]\nobjectFormat = ${format}\n`,
  );
  const shallow = await gitPath(cwd, "shallow");
  if (existsSync(shallow)) copyFileSync(shallow, join(folder, "shallow"));
  for (const source of await objectFolders(cwd)) borrow(source, objects);
  return { cwd: folder, env };
}

async function objectFolders(cwd: string): Promise<string[]> {
  const counts = linesOf(await git(["-c", "core.quotePath=false", "count-objects", "-v"], { cwd }));
  const alternates = counts.flatMap((line) => /^alternate: (.*)/.exec(line)?.[1] ?? []);
  return [await gitPath(cwd, "objects"), ...alternates.map((path) => resolve(cwd, path))].filter(
    existsSync,
  );
}

/**
 * An alternate would not do: when Git is to write an object that is there already, it sets the
 * time of the file that holds it. It leaves alone only a pack that has an `.mtimes` file.
 */
function borrow(source: string, objects: string): void {
  for (const folder of readdirSync(source).filter((name) => /^(?:[0-9a-f]{2}|pack)$/.test(name))) {
    mkdirSync(join(objects, folder), { recursive: true });
    for (const name of readdirSync(join(source, folder))) {
      const [from, to] = [join(source, folder, name), join(objects, folder, name)];
      if (existsSync(to)) continue;
      if (/^[0-9a-f]+$/.test(name)) copyFileSync(from, to);
      else if (/\.(?:pack|idx)$/.test(name)) linkOrCopy(from, to);
      if (name.endsWith(".pack")) writeFileSync(to.replace(/pack$/, "mtimes"), "");
    }
  }
}

/** Windows lets few users make a symlink. */
function linkOrCopy(from: string, to: string): void {
  try {
    symlinkSync(from, to);
  } catch {
    copyFileSync(from, to);
  }
}
