# shellcheck shell=sh
# From Git 2.54, a check can be reached twice: from the config, and then from the hook's file.
# Both ask these questions, so that exactly one of them runs it.

# usage: is_in_config HOOK
# Whether the Git that runs this hook also runs our entry in the config. An older Git lists nothing,
# and a client that runs the files by itself sets no GIT_EXEC_PATH. PATH may lead to another Git.
is_in_config() {
  [ -n "${GIT_EXEC_PATH-}" ] &&
    "$GIT_EXEC_PATH/git" -c help.autocorrect=0 -c alias.hook= hook list "$1" 2>/dev/null </dev/null |
    grep -qx "mergeward-$1"
}

# usage: file_checks HOOK
# Whether the file that Git runs last is seen to run the check. Sets $hook_file.
file_checks() {
  hook_file=$(git rev-parse --git-path "hooks/$1")
  [ -x "$hook_file" ] || return 1
  case $hook_file in
    *.husky/_/"$1") [ "${HUSKY-}" != 0 ] && script_checks "${hook_file%/_/*}/$1" "$1" ;;
    *) script_checks "$hook_file" "$1" ;;
  esac
}

# usage: script_checks FILE HOOK
# It knows our shim, and a call of `mergeward hook` that the user wrote, which never stands aside.
script_checks() {
  [ -f "$1" ] || return 1
  checks='' in_shim='' lines_read=0
  while IFS= read -r line || [ -n "$line" ]; do
    # A hook may be a compiled program.
    [ $((lines_read += 1)) -le 300 ] || return 1
    case $line in
      kept=*" check="*"/mergeward/hooks/$2") in_shim=1 ;;
      '# mergeward: end') checks=$in_shim ;;
      '' | '#'*) ;;
      *"mergeward hook $2"*) checks=1 ;;
      exit | 'exit '*) break ;;
      # Any other command may stage a file after the check, or end the hook before it.
      *)
        [ "$2" != pre-commit ] || checks=''
        case $line in 'exec '[!0-9\<\>]*) break ;; esac
        ;;
    esac
  done <"$1"
  [ -n "$checks" ]
}
