/** The lines that Git runs as a hook: first the hook that was there, then our check. */
import { isCheck, type HookName } from "../../hook/hooks";
import { dueFile } from "../../review/folder";
import { withSlashes } from "../../system/paths";
import { repeatInstall } from "../advice";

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

export function isShimOf(text: string, name: HookName): boolean {
  return new RegExp(`check=\\S*/mergeward/hooks/${name}$`, "m").test(text) && isShim(text);
}

export const BYPASS = "To bypass the check, set the variable MERGEWARD=0.";

export function runtimeGone(hook: string, remedy: string): string {
  return `mergeward: the runtime is gone, so ${hook} cannot check. ${remedy}`;
}

/**
 * With no hook to keep, only builtins run before the check. Lines below these run after it.
 * hooks/turns.sh knows a shim by the line that sets `kept`.
 */
export function shimLines(name: HookName, allNames: readonly HookName[]): string[] {
  const feed = readsRefs(name) ? 'printf %s "${refs%.}" | ' : "";
  return [
    "# shellcheck disable=SC3013",
    "case $0 in */*) hooks=${0%/*} ;; *) hooks=. ;; esac",
    '[ -d "$hooks/../mergeward" ] || hooks=$(git rev-parse --git-common-dir)/hooks',
    `${SIGNATURE} check=$hooks/../mergeward/hooks/${name}`,
    `own=$kept/${name} slot=$hooks/../hooks/${name} outer=\${MERGEWARD_KEPT_HOOK-}`,
    `if [ "\${outer%.replaced-*}" = ${name} ] && [ ! "$0" -ef "$slot" ]; then`,
    "  # A tool renamed this copy, and calls it from the hook that is now kept. The outer copy checks.",
    "  own='' check=''",
    `  for file in "$kept/${name}".replaced-*; do [ "\${file##*/}" = "$outer" ] && break; own=$file; done`,
    "fi",
    // The dot keeps the last line end.
    ...(readsRefs(name) ? ["refs=$(cat; echo .)"] : []),
    'if [ -x "$own" ]; then',
    "  # Your own hook runs first, and finds its neighbours beside it.",
    '  for file in "$hooks"/* "$hooks"/.[!.]*; do',
    `    case \${file##*/} in *.sample | *.replaced-* | ${allNames.join(" | ")}) continue ;; esac`,
    '    if [ -e "$kept/${file##*/}" ]; then',
    "      # In Git for Windows, ln makes copies.",
    '      [ -h "$kept/${file##*/}" ] || [ ! "$file" -nt "$kept/${file##*/}" ] || cp -Rp "$file" "$kept"',
    '    elif [ -h "$file" ]; then cp -P "$file" "$kept"',
    '    elif [ -e "$file" ]; then ln -s "../hooks/${file##*/}" "$kept"; fi',
    "  done 2>/dev/null",
    "  # Another hook may be a symlink to this one.",
    `  case \${0##*/} in ${name}*) ;; *) [ -h "$0" ] && [ "$0" -ef "$slot" ] && { ${feed}"$kept/\${0##*/}" "$@"; exit; } ;; esac`,
    `  ${feed}MERGEWARD_KEPT_HOOK=\${own##*/} "$own" "$@" || exit`,
    ...(name === "pre-push" ? lfsLines(feed) : []),
    "fi",
    ...(isCheck(name) ? checkLines(name, feed) : NOTICE_LINES),
  ];
}

/** Asking here spares each ordinary commit a process. */
const NOTICE_LINES = [
  `if [ -f "${withSlashes(dueFile("${GIT_DIR:-.git}", "notice"))}" ] && [ -x "$check" ]; then "$check"; fi`,
];

function checkLines(name: HookName, feed: string): string[] {
  const caller = name === "pre-merge-commit" ? "MERGEWARD_GIT_PROCESS=$PPID " : "";
  return [
    'if [ -x "$check" ] && [ -s "$check" ]; then',
    `  ${feed}${caller}"$check" "$@" || exit`,
    'elif [ -n "$check" ] && [ "${MERGEWARD-}" != 0 ]; then',
    `  echo "${runtimeGone(name, repeatInstall({ scope: "local" }))}" >&2`,
    // `--no-verify` does not skip that hook, and pre-commit has refused already.
    ...(name === "prepare-commit-msg" ? [] : [`  echo "${BYPASS}" >&2`, "  exit 1"]),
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
