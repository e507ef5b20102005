# shellcheck shell=sh disable=SC2034,SC2154
# Talks to Node.js; src/driver/protocol.ts has the requests and replies.
# One Node.js, the server, answers every call of one Git command, through two named pipes that only
# this user can open. Where it fails, the call starts a Node.js of its own.

connected='' reply='' said='' gits_alone='' command='' operands='' has_paths='' config=''

# Sets $pipes, the start of the pipes' paths, from $owner, the process that the server ends with.
name_pipes() {
  pipes=${TMPDIR:-/tmp}/mergeward-$owner${by_hand:+-0}
  # Containers that share the folder have the same ids, but not the same start time and stack address.
  [ -r "/proc/$owner/stat" ] && read -r value <"/proc/$owner/stat" || return
  # shellcheck disable=SC2086
  set -- ${value##* [A-Za-z] }
  pipes=$pipes-${19-0}-$((${25-0} % 999983))
}

# In fifths of a second: how long each Node.js may go without a new request, busy or idle.
server_patience=25 own_patience=150

is_own_pipe() {
  # shellcheck disable=SC3067 # Every sh that Git runs on has -O.
  [ -p "$1" ] && [ ! -h "$1" ] && [ -O "$1" ]
}

# Requests go to descriptor 8, and replies come from 9. To open a pipe both ways never blocks, and
# once our own writing end of the replies is closed, a dead server reads as the end of the file.
# An `exec` that cannot open a file ends the shell, so `true` tries first.
# shellcheck disable=SC2094
open_pipes() {
  is_own_pipe "$pipes.requests" && is_own_pipe "$pipes.replies" &&
    { true 8<>"$pipes.requests" 7<>"$pipes.replies" 9<"$pipes.replies"; } 2>/dev/null &&
    exec 8<>"$pipes.requests" 7<>"$pipes.replies" 9<"$pipes.replies"
}

disconnect() {
  exec 7>&- 8>&- 9<&-
  connected=''
  rm -f -- "$pipes.requests" "$pipes.replies" 2>/dev/null
}

# Succeeds if a server is running and up to date. It has then copied our side to $original, and
# $said tells how the earlier calls merged lines, if they got as far as Node.js.
join_server() {
  open_pipes || return
  exec 7>&-
  connected=1
  request begin >&8
  read_reply <&9
  [ "$reply" = ready ] && has_original=1 && return
  disconnect
  return 1
}

start_server() {
  [ -n "$node" ] && [ -z "$connected" ] || return
  # Git for Windows has named pipes of its own making, which Node.js cannot read.
  # shellcheck disable=SC3028
  case ${OSTYPE-} in msys* | cygwin*) return ;; esac
  command -v sleep >/dev/null && mkfifo -m 600 "$pipes.requests" "$pipes.replies" 2>/dev/null && open_pipes || return
  (
    # Whoever reads Git's output waits until every process has let go of it.
    exec </dev/null >&7 2>/dev/null 3<"$pipes.requests" 4>&- 5>&- 6>&- 7>&- 9<&-
    supervise "$owner" "$server_patience" "$pipes"
    rm -f -- "$pipes.requests" "$pipes.replies"
    echo 'mergeward failed'
  ) &
  exec 7>&-
  connected=1
}

# usage: supervise PROCESS PATIENCE [PIPES]
# Runs Node.js on the requests from descriptor 3, until it ends, PROCESS ends, or patience runs out.
# The server signals each request. If the noted Node.js does not start, another is tried.
supervise() {
  patience=$2 heard=''
  trap 'ticks=$patience heard=1' URG
  trap 'patience=0 ticks=0' HUP TERM
  # Node.js would spend much of its start on certificates that nothing here needs.
  unset NODE_EXTRA_CA_CERTS
  # A debugger would listen on the network, or wait to be attached.
  case ${NODE_OPTIONS-} in *--inspect*) unset NODE_OPTIONS ;; esac
  export MERGEWARD_COMMAND="${MERGEWARD_COMMAND:-git mergeward}"
  while :; do
    "$node" "$home/dist/cli.js" --serve-merges ${3:+"$3"} <&3 3<&- 8>&- &
    child=$! ticks=$patience
    while [ "$ticks" -gt 0 ] && kill -0 "$child" && kill -0 "$1"; do
      ticks=$((ticks - 1))
      { sleep 0.2 || sleep 1 || wait "$child"; } >/dev/null 3<&- 8>&-
    done
    kill -9 "$child" && heard=1
    if wait "$child" || [ -n "$heard" ] || ! find_other_node; then break; fi
  done
}

request() {
  printf '%s\0' "kind=$1" "folder=$PWD" "base=$base" "lines=$ours" "theirs=$theirs" \
    "original=$original" "answer=$answer" "path=$path" "markerSize=$size" \
    "baseLabel=$base_label" "oursLabel=$our_label" "theirsLabel=$their_label" \
    "status=$lines" "mergedBy=$merged_by" "method=$method,$strategy,$configured_algorithm" "config=$config" "style=$style" \
    "hasLabels=$has_labels" "gitsAlone=$gits_alone" "command=$command" "operands=$operands" "hasPaths=$has_paths" \
    "gitDir=${git_dir-}" ''
}

# Sets $reply and $said. A module that NODE_OPTIONS loads may print lines of its own.
read_reply() {
  while read -r sender reply said; do
    [ "$sender" = mergeward ] && return
  done
  reply=failed said=''
}

# usage: server_passes_commit GIT_PROCESS
# For pre-merge-commit: whether that Git's server runs, and finds nothing to report in the merge.
server_passes_commit() {
  owner=$1 by_hand=''
  name_pipes
  open_pipes || return
  exec 7>&-
  printf '%s\0' kind=commit "folder=$PWD" '' >&8
  read_reply <&9
  exec 8>&- 9<&-
  [ "$reply" = kept ]
}

# usage: ask check|merge
ask() {
  if [ -n "$connected" ]; then
    request "$1" >&8
    read_reply <&9
    [ "$reply" = failed ] || return 0
    disconnect
  fi
  # A check is only a short cut, and the merge that follows it starts a new server.
  [ "$1" = merge ] || return
  said=$(
    exec 2>/dev/null
    request merge | {
      exec 3<&0
      (supervise $$ "$own_patience"; echo 'mergeward failed') &
    } | { read_reply; printf '%s %s' "$reply" "$said"; }
  )
  reply=${said%% *} said=${said#* }
}
