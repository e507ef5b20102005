# shellcheck shell=sh
# A hook in the Git config sources this, with $home and $hook set. It never returns.
# Git runs such hooks before the hook's file, and goes on to that file whatever they answer.
[ "${MERGEWARD-}" = 0 ] && exit 0

# The repository's pre-commit may stage more, or mend what is staged. So our pre-commit only leaves
# this file, and the check runs at prepare-commit-msg. Git runs that one under --no-verify too, so a
# file left by a commit that failed must not count: it names the process, and holds its date.
due_prefix=${GIT_DIR:-.git}/mergeward-check-due-
due=$due_prefix$PPID

run_check() {
  check=${home:?}/hooks/$1
  shift
  MERGEWARD_FROM_CONFIG=1 MERGEWARD_GIT_PROCESS=$PPID "$check" "$@" || exit
}

put_off_check() {
  # Only `git commit` sets both. No other hook follows `git hook run pre-commit`.
  [ -n "${GIT_INDEX_FILE-}" ] && [ -n "${GIT_AUTHOR_DATE-}" ] && is_in_config prepare-commit-msg || return 1
  for earlier in "$due_prefix"*; do
    [ ! -f "$earlier" ] || kill -0 "${earlier##*-}" 2>/dev/null || rm -f -- "$earlier"
  done
  { printf '%s\n' "$GIT_AUTHOR_DATE" >"$due"; } 2>/dev/null
}

if [ "${hook:?}" = prepare-commit-msg ] && [ -f "$due" ] && IFS= read -r date <"$due" && [ "$date" = "${GIT_AUTHOR_DATE-}" ]; then
  rm -f -- "$due"
  run_check pre-commit
fi

# shellcheck source=hooks/idle.sh
. "$home/hooks/idle.sh"
# shellcheck source=hooks/turns.sh
. "$home/hooks/turns.sh"
file_checks "$hook" && exit 0
# Scripts run `git -c core.hooksPath=/dev/null` to have no hooks for one command.
case $hook_file:${GIT_CONFIG_PARAMETERS-} in /dev/null/*:*/dev/null*) exit 0 ;; esac
[ "$hook" = pre-commit ] && put_off_check && exit 0
run_check "$hook" "$@"
exit 0
