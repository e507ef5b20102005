# shellcheck shell=sh
# Shared by the entry points in this folder. They set $home to the folder above it.

# What dist/cli.js answers them with; src/cli/exit.ts says why.
answer_yes=40
answer_no=41

# Sets $node. A GUI client has no version manager on its PATH, so `install` notes where Node.js was.
find_node() {
  node=
  if [ -r "${home:?}/node-path" ]; then IFS= read -r node <"$home/node-path" || :; fi
  [ -f "$node" ] && [ -x "$node" ] && return
  node=node
  command -v node >/dev/null 2>&1
}

# Runs a light entry. Node.js would spend much of its start on certificates that nothing here needs.
run_node() (
  unset NODE_EXTRA_CA_CERTS
  MERGEWARD_COMMAND=${MERGEWARD_COMMAND:-git mergeward} exec "$node" "$home/dist/cli.js" "$@"
)

# usage: judge REDUCED_CHECK BYPASS HOOK [ARGUMENT...]
# Runs the full check, or the reduced one where there is no Node.js. Returns 0 to allow.
judge() {
  reduced_check=$1 bypass=$2
  shift 2
  if find_node; then
    run_node --wrapped-hook "$@"
    status=$?
    [ "$status" = "$answer_yes" ] && return 0
    [ "$status" = "$answer_no" ] && return 1
    echo "mergeward: the check broke down (exit status $status), so this is refused. Run mergeward install again." >&2
  else
    echo "mergeward: Node.js was not found, so the check was reduced to plain conflict markers." >&2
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
