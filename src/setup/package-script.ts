/** `install` as a script of package.json, which runs unasked in builds and must never fail one. */
import { statSync } from "node:fs";
import { Failure } from "../failure";
import { GitMissing } from "../git/run";
import { commandName } from "../system/command-name";
import { printError } from "../system/output";
import { printable } from "../text/printable";
import { findSite, NoRepository, type Site } from "./site";

export function isPackageScript(): boolean {
  return /^(?:pre|post)?(?:prepare|install)$/.test(process.env.npm_lifecycle_event ?? "");
}

export async function asPackageScript(
  cwd: string,
  install: (site: Site) => Promise<void>,
): Promise<void> {
  // A dependency's script runs inside the repository of someone who has not asked for this.
  if (/[\\/]node_modules[\\/]/.test(cwd)) return;
  try {
    const site = await findSite(cwd);
    // Root in a container would leave files that the owner can neither upgrade nor remove.
    const user = process.getuid?.();
    if (user !== undefined && statSync(site.commonDir).uid !== user)
      throw new Failure("another user owns this repository.");
    await install(site);
  } catch (error) {
    // An image or a tarball is built without a repository.
    if (error instanceof NoRepository || error instanceof GitMissing) return;
    if (!(error instanceof Failure)) throw error;
    const cause = printable(error.message.split("\n")[0]!.replace(/^fatal: |\.$/g, ""));
    printError(
      `mergeward was not set up: ${cause}. To try by hand, run ${commandName()} install.\n`,
    );
  }
}
