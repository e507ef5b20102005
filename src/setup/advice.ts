/** How messages tell the user to install. */
import { commandName } from "../system/command-name";
import type { Installation } from "./site";

type Scope = Pick<Installation, "scope">;

export function installCommand({ scope }: Scope): string {
  return `${commandName()} install${scope === "global" ? " --global" : ""}`;
}

/**
 * For when the runtime is gone or cannot mend itself. It gives no command: `git mergeward` needs the
 * runtime, and the package may be anywhere by now, or in no more than npx's cache.
 */
export function repeatInstall({ scope }: Scope): string {
  return `Repeat the ${scope === "global" ? "global " : ""}mergeward install as you first ran it: with install.sh, or from the package.`;
}
