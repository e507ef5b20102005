# shellcheck shell=sh disable=SC2034,SC2154
# Before 2.44, Git passes a driver no labels for the markers. This works out the ones that it would
# have written. What cannot be known stays `base`, `ours` and `theirs`.

find_labels() {
  set -f
  # A commit for each side, where there is one.
  base_commit='' our_commit='' their_commit=''
  case ${is_inner:+inner}$command in
    inner*) our_label='Temporary merge branch 1' their_label='Temporary merge branch 2' ;;
    merge | '') label_merge ;;
    rebase) label_rebase_step ;;
    cherry-pick | revert) label_sequencer_step ;;
    stash) label_stash ;;
    am) label_patch ;;
    checkout | switch) [ "$role" = plain ] || label_switch ;;
    merge-tree) label_merge_tree ;;
    log | show) label_remerge ;;
  esac 2>/dev/null
  [ -z "$their_commit" ] || add_former_names 2>/dev/null
  set +f
}

# `git merge` names the other side in a variable, GITHEAD_ and its id.
label_merge() {
  for word in $(export -p); do
    word=${word%%=*}
    case $word in GITHEAD_*[!0-9a-f]*) ;; GITHEAD_?*) their_commit="$their_commit ${word#GITHEAD_}" ;; esac
  done
  their_commit=${their_commit# }
  # Several are left over from a merge whose hook started this one.
  case $their_commit in '' | *' '*) their_commit='' && return ;; esac
  our_commit=HEAD our_label=HEAD
  eval "their_label=\$GITHEAD_$their_commit"
  label_merge_base
}

# Only the diff3 styles show it, so the others are spared the processes.
label_merge_base() {
  [ "${style:-merge}" != merge ] || return
  base_commit=$(git merge-base --all "$our_commit" "$their_commit")
  case $base_commit in
    '') base_label='empty tree' ;;
    *"$newline"*) base_label='merged common ancestors' base_commit='' ;;
    *) base_label=$(git rev-parse --short "$base_commit") ;;
  esac
}

# The step under way is the last line of `done`.
label_rebase_step() {
  [ -r "$git_dir/rebase-merge/done" ] || return
  # shellcheck disable=SC2046
  set -- $(sed -n '$p' "$git_dir/rebase-merge/done")
  case ${1-} in
    merge | m)
      shift
      case ${1-} in -[cC]) shift 2 ;; esac
      our_commit=HEAD our_label=HEAD their_label=refs/rewritten/${1-}
      git rev-parse -q --verify "$their_label" >/dev/null || their_label=${1-}
      their_commit=$their_label
      label_merge_base
      ;;
    *) case ${2-} in -[cC]) label_pick "${3-}" ;; *) label_pick "${2-}" ;; esac ;;
  esac
}

# In a series, the step under way is the first line of `todo`. A single commit has no such list.
label_sequencer_step() {
  # shellcheck disable=SC2086
  IFS=$newline && set -- $operands && unset IFS
  case $#/${1-} in
    1/*..* | 1/*^[!0-9]*) ;;
    1/-) label_pick '@{-1}' && return ;;
    1/*) label_pick "$1" && return ;;
  esac
  [ -r "$git_dir/sequencer/todo" ] && read -r _ value _ <"$git_dir/sequencer/todo" && label_pick "$value"
}

label_pick() {
  value=$(git rev-list --no-walk --no-commit-header --format='%H %P%n%h (%B' "$1" --) && [ -n "$value" ] || return
  # shellcheck disable=SC2086
  set -- ${value%%"$newline"*}
  value=${value#*"$newline"}
  our_commit=HEAD our_label=HEAD their_commit=$1 their_label="${value%%"$newline"*})"
  base_commit=${2-} base_label="parent of $their_label"
  [ $# -gt 1 ] || base_label='(empty tree)'
  if [ "$command" = revert ]; then
    value=$base_label base_label=$their_label their_label=$value
    base_commit=$1 their_commit=${2-}
  fi
}

label_stash() {
  base_label='Stash base' our_label='Updated upstream' their_label='Stashed changes'
}

label_patch() {
  [ -r "$git_dir/rebase-apply/final-commit" ] && IFS= read -r value <"$git_dir/rebase-apply/final-commit" &&
    base_label='constructed merge base' our_label=HEAD their_label=$value
}

label_switch() {
  our_label=${operands%%"$newline"*} their_label=local
  [ "$our_label" != - ] || our_label=$(git rev-parse --abbrev-ref '@{-1}')
  base_label=$(git symbolic-ref -q --short HEAD || git rev-parse --short HEAD)
}

label_merge_tree() {
  # shellcheck disable=SC2086
  IFS=$newline && set -- $operands && unset IFS
  [ $# = 2 ] || return
  our_commit=$1 our_label=$1 their_commit=$2 their_label=$2
  label_merge_base
}

# `--remerge-diff` labels the sides with the merge's parents. Of the merges that the command may
# show, that is the one whose parents hold our two files, if only one does.
label_remerge() {
  # shellcheck disable=SC2086
  IFS=$newline && set -- $operands && unset IFS
  revisions=$(git rev-parse --revs-only "$@" | grep -v '^-')
  walk=''
  # Given no range, `show` shows only the commits that it is given.
  [ "$command" = log ] || walk=--no-walk
  # shellcheck disable=SC2086,SC2046
  set -- $(git rev-list $walk --merges --parents ${revisions:-HEAD} -- |
    while read -r _ first second _; do printf '%s\n' "$first" "$first:$path" "$second" "$second:$path"; done |
    git cat-file --batch-check='%(objectname)' |
    awk -v ours="$(git hash-object --no-filters -- "$ours")" -v theirs="$(git hash-object --no-filters -- "$theirs")" '
      { id[NR % 4] = $0 }
      NR % 4 == 0 && id[2] == ours && id[0] == theirs && !seen[id[1], id[3]]++ { print id[1], id[3] }')
  [ $# = 2 ] || return
  our_commit=$1 their_commit=$2
  our_label=$(git rev-list --no-walk --no-commit-header --format='%h (%s)' "$1")
  their_label=$(git rev-list --no-walk --no-commit-header --format='%h (%s)' "$2")
  label_merge_base
}

# Where a side renamed the file, Git adds each side's name for it to its label.
add_former_names() {
  git rev-parse "$our_commit:$path" "$their_commit:$path" -- >/dev/null && return
  our_name=$(name_in "$our_commit" "$ours") && their_name=$(name_in "$their_commit" "$theirs") || return
  our_label=$our_label:$our_name their_label=$their_label:$their_name
  [ -n "$base_commit" ] && value=$(name_in "$base_commit" "$base") && base_label=$base_label:$value
}

# usage: name_in COMMIT FILE. Prints the path that the file has there, and fails unless there is just one.
name_in() {
  git rev-parse "$1:$path" -- >/dev/null && printf '%s\n' "$path" && return
  [ -z "$lines" ] || [ "$2" != "$ours" ] || set -- "$1" "$original"
  value=$(git -c core.quotePath=false ls-tree -r --full-tree "$1" | grep -F " $(git hash-object --no-filters -- "$2")	")
  case $value in '' | *"$newline"*) return 1 ;; esac
  printf '%s\n' "${value#*	}"
}
