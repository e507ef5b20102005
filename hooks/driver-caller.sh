# shellcheck shell=sh disable=SC2034,SC2154
# Git passes a driver none of its options. But the Git that merges is this shell's parent, so they
# can be read from its command line, its config, and the state that `--continue` goes by.
# shellcheck source=hooks/driver-arguments.sh
. "$home/hooks/driver-arguments.sh"

# Sets
#   $command   the Git command, or nothing if it is not known
#   $role      `record` to merge and note it for review, `merge` to merge only, `plain` for Git's own
#   $options   those of Git's options that bear on a file's content, each after a space
#   $operands  the command's other arguments, a line each
#   $style, $strategy, $configured_algorithm and $method, which hooks/driver-lines.sh goes by
#   $doubt     what to tell the user, if there may be options that could not be read
read_caller() {
  set -f
  role=record command='' operands='' doubt='' side_option='' has_paths='' is_resumed='' is_inner='' is_flat=''
  git_dir=${GIT_DIR:-.git}
  [ -d "$git_dir" ] || git_dir=$(git rev-parse --git-dir 2>/dev/null)
  read_config
  read_command_line
  case $command in
    rebase) read_rebase_state ;;
    cherry-pick | revert) [ -z "$is_resumed" ] || read_sequencer_state ;;
    merge | stash) ;;
    merge-tree | replay | history) role=merge configured_algorithm='' ;;
    am | merge-recursive* | merge-subtree) strategy=recursive ;;
    apply) use_myers ;;
    checkout | switch | restore)
      strategy=recursive configured_algorithm=''
      # `checkout --merge FILE` is how one asks for Git's conflict back.
      switches_branch || { role=plain && use_myers; }
      ;;
    rerere | commit | notes)
      role=plain && use_myers
      # To find the resolution that it is to forget, rerere makes the conflict again.
      case $command/$operands in rerere/forget"$newline"*) role=merge ;; esac
      ;;
    '') ;;
    # Such as `log --remerge-diff`, which shows how a commit differs from Git's own merge.
    *) role=plain ;;
  esac
  if is_inner_merge; then role=plain side_option='' is_inner=1; fi
  options=$options$side_option
  [ -z "$options$doubt" ] || role=plain
  choose_method
  set +f
}

read_config() {
  config=$(git config --get-regexp '^(mergeward\.(auto|favor)|merge\.(conflictstyle|mergeward\.recursive)|diff\.algorithm|pull\.twohead|rerere\.enabled|branch\..*\.mergeoptions)$')
  config_value merge.conflictstyle && style=$value
  config_value diff.algorithm && configured_algorithm=$value
}

# Sets $value to the last one of a key, and fails if there is none.
config_value() {
  value=$newline$config
  case $value in *"$newline$1 "*) ;; *) return 1 ;; esac
  value=${value##*"$newline$1 "}
  value=${value%%"$newline"*}
}

take_option() {
  case $1 in
    ours | theirs) side_option=" -X$1" ;;
    *[!A-Za-z=-]*) ;;
    patience | histogram | diff-algorithm=* | ignore-space-change | ignore-all-space | ignore-space-at-eol | ignore-cr-at-eol) options="$options -X$1" ;;
  esac
}

take_strategy() {
  case $1 in recursive*) strategy=recursive ;; *) strategy=ort ;; esac
}

# Older Git writes ` --theirs` or `'--theirs'`, and newer `"theirs"`.
read_rebase_state() {
  [ -r "$git_dir/rebase-merge/strategy" ] && read -r value <"$git_dir/rebase-merge/strategy" && take_strategy "$value"
  [ -r "$git_dir/rebase-merge/strategy_opts" ] || return
  read -r words <"$git_dir/rebase-merge/strategy_opts"
  for word in $words; do
    word=${word#[\"\']} word=${word%[\"\']}
    take_option "${word#--}"
  done
}

read_sequencer_state() {
  [ -r "$git_dir/sequencer/opts" ] || return
  while read -r name _ value; do
    case $name in strategy) take_strategy "$value" ;; strategy-option) take_option "$value" ;; esac
  done <"$git_dir/sequencer/opts"
}

switches_branch() {
  [ "$command" != switch ] || return 0
  [ "$command" = checkout ] && [ -z "$has_paths" ] || return 1
  if [ -n "$has_labels" ]; then
    [ "$their_label" = local ]
  else
    # With a path that is unmerged, or was, Git reads its sides from the index. A branch has none.
    [ -z "$(git ls-files --unmerged)" ] && [ -n "$operands" ] && value=${operands%%"$newline"*} &&
      case $value in
        -) ;;
        :* | /*) ! git ls-files --error-unmatch -- "$value" >/dev/null 2>&1 ;;
        *) ! git ls-files --error-unmatch -- "${GIT_PREFIX-}$value" >/dev/null 2>&1 ;;
      esac
  fi
}

# These commands merge one file at a time, with Myers' diff in every version of Git.
use_myers() {
  strategy=recursive configured_algorithm=myers
}

# Without merge.mergeward.recursive, Git has the driver merge the common ancestors of a criss-cross
# too. It then asks for markers that are two longer than the file's own, for each level.
is_inner_merge() {
  [ -n "$command" ] && ! config_value merge.mergeward.recursive || return 1
  value=$(git check-attr conflict-marker-size -- "$path")
  case ${value##* } in '' | *[!0-9]*) value=7 ;; *) value=${value##* } ;; esac
  [ "$size" -ge $((value + 2)) ]
}

# `myers` stands in for histogram where `git merge-file` has no other; Node.js says when it may not.
choose_method() {
  if [ "$strategy" = recursive ]; then
    method=exact
  elif [ -n "$has_labels" ] && [ "${configured_algorithm:-histogram}" != histogram ]; then
    # A merge goes by diff.algorithm from Git 2.47.
    case $(git version) in 'git version 2.4'[456].*) return ;; esac
    case $configured_algorithm in patience | minimal) method=$configured_algorithm ;; *) method=exact ;; esac
  fi
}
