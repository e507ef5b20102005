# shellcheck shell=sh
# Shared by the entry points in this folder. They set $home to the folder above it.

# What dist/cli.js answers them with; src/cli/exit.ts says why.
answer_yes=40
answer_no=41

# usage: pick_node TEST
# Sets $node to the first Node.js that passes the test. A GUI client has no version manager on its
# PATH, so those that `install` noted come first: one line for each machine that shares this folder.
pick_node() {
  if [ -r "${home:?}/node-path" ]; then
    while IFS= read -r node || [ -n "$node" ]; do
      [ -f "$node" ] && [ -x "$node" ] && "$1" && return
    done <"$home/node-path"
  fi
  node=node
  command -v node >/dev/null 2>&1 && "$1" && return
  node=
  return 1
}

# Sets $node, and starts no process.
find_node() {
  pick_node :
}

# The versions are those of `engines` in package.json. Bun gives its own, with no "v".
node_starts() {
  case $({ "$node" --version </dev/null; } 2>/dev/null) in
    v20.19.* | v20.[2-9][0-9].* | v22.1[2-9].* | v22.[2-9][0-9].* | v2[3-9].* | v[3-9][0-9].* | [1-9].*) ;;
    *) return 1 ;;
  esac 2>/dev/null
}

# For when $node gave no answer: an upgrade may have broken it, or it is another machine's.
# Succeeds if it does not start and another does. Leaves $node empty if none does.
find_other_node() {
  silent_node=$node
  pick_node node_starts && [ "$node" != "$silent_node" ]
}

# Runs a light entry. Node.js would spend much of its start on certificates that nothing here needs.
run_node() (
  unset NODE_EXTRA_CA_CERTS
  MERGEWARD_COMMAND=${MERGEWARD_COMMAND:-git mergeward} exec "$node" "$home/dist/cli.js" "$@"
)

# usage: ask_node HOOK [ARGUMENT...]
# Sets $status, and fails if that is no answer. A push hook has Git's input in $updates.
ask_node() {
  case $1 in
    pre-push | pre-receive) printf '%s\n' "${updates-}" | run_node --wrapped-hook "$@" ;;
    *) run_node --wrapped-hook "$@" ;;
  esac
  status=$?
  [ "$status" = "$answer_yes" ] || [ "$status" = "$answer_no" ]
}

# usage: is_left_to_config HOOK
# Whether this call came from a hook's file, and the hook in the Git config answers for the check.
is_left_to_config() {
  [ -z "${MERGEWARD_FROM_CONFIG-}" ] || return 1
  # shellcheck source=hooks/turns.sh
  . "$home/hooks/turns.sh"
  is_in_config "$1" && ! file_checks "$1"
}

# Whether the driver's Node.js, which has the code loaded already, finds nothing in a clean merge.
is_passed_by_driver() {
  [ -n "${MERGEWARD_GIT_PROCESS-}" ] && [ -s "$home/hooks/driver-node.sh" ] || return 1
  # shellcheck source=hooks/driver-node.sh
  . "$home/hooks/driver-node.sh"
  server_passes_commit "$MERGEWARD_GIT_PROCESS"
}

# usage: judge REDUCED_CHECK BYPASS HOOK [ARGUMENT...]
# Runs the full check, or the reduced one where no Node.js starts. Returns 0 to allow.
judge() {
  reduced_check=$1 bypass=$2
  shift 2
  is_left_to_config "$1" && return 0
  [ "$1" = pre-merge-commit ] && is_passed_by_driver && return 0
  if find_node && ! ask_node "$@" && find_other_node; then
    echo "mergeward: the Node.js that install noted does not start, so another is used. Run git mergeward doctor." >&2
    ask_node "$@"
  fi
  if [ -n "$node" ]; then
    [ "$status" = "$answer_yes" ] && return 0
    [ "$status" = "$answer_no" ] && return 1
    echo "mergeward: the check broke down (exit status $status), so this is refused. Repeat the mergeward install as you first ran it: with install.sh, or from the package." >&2
  else
    echo "mergeward: no working Node.js was found, so the check was reduced to plain conflict markers." >&2
    # shellcheck source=hooks/reduced.sh
    . "$home/hooks/reduced.sh"
    markers=$("$reduced_check")
    [ -z "$markers" ] && return 0
    printf '%s\n' "$markers" | LC_ALL=C tr -d '\000-\010\013-\037\177' >&2
    echo "mergeward: refused. Resolve these conflicts, and try again." >&2
  fi
  printf 'To bypass the check: %s\n' "$bypass" >&2
  return 1
}
