import * as fs from "node:fs";
import { join } from "node:path";
import { expect, inject } from "vitest";
import { isolatedEnv, sandbox, scratch } from "./sandbox";

/** Enough lines to keep two edits apart for Git. */
export const steps = Array.from({ length: 8 }, (_, index) => `step(${index});\n`).join("");

/**
 * A new repository in which mergeward is installed. The flags go to `git init`. An install holds no
 * path of its repository, so one is made for each run of the tests, and copied.
 */
export function installed(...flags) {
  const box = sandbox();
  fs.cpSync(template(flags), box.root, { recursive: true });
  return box;
}

function template(flags: string[]): string {
  const folder = join(inject("sharedFolder"), encodeURIComponent(`installed ${flags.join(" ")}`));
  if (fs.existsSync(folder)) return folder;
  const draft = sandbox(fs.mkdtempSync(`${folder}-`), isolatedEnv(scratch()));
  draft.git("init", "-q", "-b", "main", ...flags);
  expect(draft.mergeward(["install"])).toMatchObject({ status: 0 });
  try {
    fs.renameSync(draft.root, folder);
  } catch (error) {
    // Another worker may have been quicker.
    if (!fs.existsSync(folder)) throw error;
  }
  return folder;
}

/** A copy of an installed repository, in which Git merges by itself. */
export function withoutInstall(box) {
  const twin = sandbox(join(scratch(), "work"), box.env);
  const filter = (path) => !/\.git\/(?:mergeward|hooks|info\/attributes)$/.test(path);
  fs.cpSync(box.root, twin.root, { recursive: true, filter });
  const config = twin.read(".git/config").replace(/^\[hook ".*\n(?:\t.*\n)*/gm, "");
  twin.write({ ".git/config": config }).tryGit("update-index", "-q", "--refresh");
  return twin;
}
