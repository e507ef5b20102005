/** The lines that Git runs as a hook: first the hook that was there, then our check. */
import type { HookName } from "../../hook/hooks";

/**
 * Where the user's hooks go. It lies beside hooks/ and links to all that is there, so a hook keeps
 * its name, and every path that leads from it to another file.
 */
export const KEPT_FOLDER = "hooks-before-mergeward";

export const SHIM_HEAD = "#!/bin/sh\n";

const SIGNATURE = `kept=$hooks/../${KEPT_FOLDER}`;

export function readsRefs(name: HookName): boolean {
  return name === "pre-push" || name === "pre-receive";
}

export function isShim(text: string): boolean {
  return text.includes(SIGNATURE);
}

/** With no hook to keep, only builtins run before the check. Lines below these run after it. */
export function shimLines(name: HookName, allNames: readonly HookName[]): string[] {
  const feed = readsRefs(name) ? 'printf %s "${refs%.}" | ' : "";
  return [
    "case $0 in */*) hooks=${0%/*} ;; *) hooks=. ;; esac",
    `${SIGNATURE} check=$hooks/../mergeward/hooks/${name}`,
    // The dot keeps the last line end.
    ...(readsRefs(name) ? ["refs=$(cat; echo .)"] : []),
    `if [ -x "$kept/${name}" ]; then`,
    "  # Your own hook runs first, and finds its neighbours beside it.",
    '  for file in "$hooks"/* "$hooks"/.[!.]*; do',
    `    case \${file##*/} in *.sample | ${allNames.join(" | ")}) continue ;; esac`,
    '    [ -e "$file" ] && [ ! -e "$kept/${file##*/}" ] || continue',
    '    if [ -h "$file" ]; then cp -P "$file" "$kept"; else ln -s "../hooks/${file##*/}" "$kept"; fi',
    "  done 2>/dev/null",
    "  # Another hook may be a symlink to this one.",
    `  case \${0##*/} in ${name}*) ;; *) [ -h "$0" ] && { ${feed}"$kept/\${0##*/}" "$@"; exit; } ;; esac`,
    `  ${feed}"$kept/${name}" "$@" || exit`,
    ...(name === "pre-push" ? lfsLines(feed) : []),
    "fi",
    'if [ -x "$check" ] && [ -s "$check" ]; then',
    `  ${feed}"$check" "$@" || exit`,
    'elif [ "${MERGEWARD-}" != 0 ]; then',
    `  echo "mergeward: the runtime is gone, so ${name} cannot check. Run mergeward install, or install.sh, again." >&2`,
    // `--no-verify` does not skip that hook, and pre-commit has refused already.
    ...(name === "prepare-commit-msg"
      ? []
      : ['  echo "To bypass the check: set MERGEWARD=0" >&2', "  exit 1"]),
    "fi",
    ...(readsRefs(name) ? ['[ "$refs" = . ] || exec <<REFS', "${refs%?.}", "REFS"] : []),
  ];
}

/** Without this, a push would leave the large files behind, and say nothing. */
function lfsLines(feed: string): string[] {
  return [
    'elif [ -d "$hooks/../lfs/objects" ] && [ "${0##*/}" = pre-push ] && command -v git-lfs >/dev/null; then',
    "  # Git LFS will not write its hook where another is.",
    `  ${feed}git lfs pre-push "$@" || exit`,
  ];
}
