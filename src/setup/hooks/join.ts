/** How a hook that another tool, or the user, is in charge of calls our check. */
import type { HookName } from "../../hook/hooks";
import { readsRefs } from "./shim";

/** It may be committed: for a teammate who has not installed mergeward it does nothing. */
export function joinLine(name: HookName): string {
  return `mergeward="$(git rev-parse --git-common-dir)/mergeward"; [ ! -d "$mergeward" ] || . "$mergeward/join/${name}"`;
}

/** Our line, or a call of `mergeward hook` that the user wrote. */
export function callsCheck(text: string, name: HookName): boolean {
  return new RegExp(`^[^#\\n]*mergeward(?:/join/|/hooks/| hook )${name}`, "m").test(
    reachable(text),
  );
}

/** A script up to the end of its first line that ends it for certain. */
export function reachable(script: string): string {
  return /^[^]*?^(?:exit\b|exec +[^\s\d<>]).*/m.exec(script)?.[0] ?? script;
}

/** What `joinLine` sources. Only a sourced file can give the refs back to the rest of the hook. */
export function joinScript(name: HookName): string {
  const check = `"$mergeward/hooks/${name}" "$@" || exit`;
  const lines = readsRefs(name)
    ? [
        "mergeward_refs=$(cat)",
        `printf '%s\\n' "$mergeward_refs" | ${check}`,
        '[ -z "$mergeward_refs" ] || exec <<REFS',
        "$mergeward_refs",
        "REFS",
      ]
    : [check];
  return ["# Sourced by a hook, with $mergeward set to the runtime.", ...lines, ""].join("\n");
}
