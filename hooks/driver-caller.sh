# shellcheck shell=sh disable=SC2034,SC2154
# Git passes a driver none of its options. But they can be read from the command line of the Git
# that merges, its config, and the state that `--continue` goes by. They hold without Node.js too.
# shellcheck source=hooks/driver-arguments.sh
. "$home/hooks/driver-arguments.sh"

# Sets
#   $command     the Git command; `inner` for the merge of a criss-cross's common ancestors, `none`
#                if the caller is not Git, and nothing if it is not known
#   $operands    the command's other arguments, a line each, and $has_paths if they follow `--`
#   $options     those of Git's options that bear on a file's content, each after a space
#   $doubt       what to tell the user, if there may be options that could not be read
#   $gits_alone  if for one of these reasons the result must be Git's own
#   $style, $strategy, $configured_algorithm and $method, which hooks/driver-lines.sh goes by
read_caller() {
  set -f
  doubt='' side_option='' is_resumed='' is_flat=''
  git_dir=${GIT_DIR:-.git}
  [ -d "$git_dir" ] || git_dir=$(git rev-parse --git-dir 2>/dev/null)
  read_config
  read_command_line
  case $command in
    rebase) read_rebase_state ;;
    cherry-pick | revert) [ -z "$is_resumed" ] || read_sequencer_state ;;
    merge-tree | replay | history) configured_algorithm='' ;;
    am | merge-recursive* | merge-subtree) strategy=recursive ;;
    checkout | switch | restore | apply | rerere | commit | notes)
      # These merge one file at a time with Myers' diff, unless they carry changes to another branch.
      strategy=recursive configured_algorithm=myers
      [ "$their_label" != local ] || configured_algorithm=''
      ;;
    '') read_unseen_caller ;;
  esac
  if is_inner_merge; then command=inner side_option='' gits_alone=1; fi
  options=$options$side_option
  [ -z "$options$doubt" ] || gits_alone=1
  choose_method
  set +f
}

read_config() {
  config=$(git config --get-regexp '^(mergeward\.(auto|favor|trailer)|merge\.(conflictstyle|mergeward\.recursive)|diff\.algorithm|pull\.twohead|rerere\.enabled|branch\..*\.mergeoptions)$')
  config=$config$newline$own_config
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

# On Windows no command line can be read, but a merge, a rebase and a series of picks leave traces.
read_unseen_caller() {
  step='' commit='' merged=''
  if [ -r "$git_dir/rebase-merge/done" ] && [ ! -e "$git_dir/rebase-merge/stopped-sha" ]; then
    while read -r words; do step=$words; done <"$git_dir/rebase-merge/done"
  fi
  for word in $(export -p); do
    case ${word%%=*} in GITHEAD_*[!0-9a-f]*) ;; GITHEAD_?*) word=${word%%=*} merged=${word#GITHEAD_} ;; esac
  done
  # shellcheck disable=SC2086
  set -- $step
  case ${1-}/$merged in
    pick/ | reword/ | edit/ | squash/ | fixup/ | [presf]/)
      case ${2-} in -[cC]) shift ;; esac
      command=rebase commit=${2-}
      read_rebase_state
      ;;
    merge/?* | m/?*) command=rebase; read_rebase_state ;;
    */?*) command=merge; read_merge_traces ;;
    *)
      [ -r "$git_dir/sequencer/todo" ] && read -r command commit _ <"$git_dir/sequencer/todo" || return
      [ "$command" = revert ] || command=cherry-pick
      read_sequencer_state
      ;;
  esac
  brings_their_side || command='' options='' side_option='' doubt='' strategy=ort
}

# The traces outlast their operation: the user may pop a stash while a series of picks is stopped,
# and an autostash comes back within a merge. To those, its `-X theirs` must not apply.
brings_their_side() {
  if [ -n "$has_labels" ]; then
    [ "$our_label" = HEAD ] || return
    [ -n "$options$side_option" ] || return 0
  fi
  value=$(git hash-object --no-filters -- "$theirs") &&
    git diff-tree -r --root ${merged:+HEAD} "${merged:-$commit}" -- 2>/dev/null | grep -q " $value "
}

# Without merge.NAME.recursive, Git has the driver merge the common ancestors of a criss-cross too.
# It then asks for markers that are two longer than the file's own, for each level.
is_inner_merge() {
  [ "$command" != none ] || return 1
  [ -n "$by_hand" ] || ! config_value merge.mergeward.recursive || return 1
  value=$(git check-attr conflict-marker-size -- "$path")
  case ${value##* } in '' | *[!0-9]*) value=7 ;; *) value=${value##* } ;; esac
  [ "$size" -ge $((value + 2)) ]
}

# `myers` stands in for histogram where `git merge-file` has no other; Node.js says when it may not.
choose_method() {
  if [ "$strategy" = recursive ]; then
    method=exact
  elif [ "$method" != myers ] && [ "${configured_algorithm:-histogram}" != histogram ]; then
    # A merge goes by diff.algorithm from Git 2.47.
    case $(git version) in 'git version 2.4'[456].*) return ;; esac
    case $configured_algorithm in patience | minimal) method=$configured_algorithm ;; *) method=exact ;; esac
  fi
}
