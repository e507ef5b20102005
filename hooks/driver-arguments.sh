# shellcheck shell=sh disable=SC2034,SC2154
# Reads the command line of the calling Git, for hooks/driver-caller.sh.

read_command_line() {
  words=''
  # In Git for Windows, the shell sees only processes of its own kind, and Git is none.
  # shellcheck disable=SC3028
  case ${OSTYPE-} in msys*) return ;; esac
  if [ -r "/proc/$git_process/cmdline" ]; then
    # No ref or option holds a "?", so it can stand for the NUL that ends each argument.
    words=$(LC_ALL=C tr '?\000' '*?' <"/proc/$git_process/cmdline") separator='?'
  else
    [ "$git_process" = 0 ] || read_flat_command_line
  fi
  [ -n "$words" ] || return
  IFS=$separator
  # shellcheck disable=SC2086
  set -- $words
  unset IFS
  case ${1##*/} in
    git-*) command=${1##*/git-} command=${command#git-} ;;
    git | git.*)
      shift
      has_value=''
      while [ $# -gt 0 ]; do
        case $1 in
          -c | -C | --git-dir | --work-tree | --namespace | --config-env | --super-prefix | --attr-source | --shallow-file) has_value=1; shift ;;
          -*=*) has_value=1 ;;
          -*) ;;
          merge | merge-* | rebase | cherry-pick | revert | stash | am | apply | checkout | switch | restore | replay | history | rerere | commit | notes | log | show) break ;;
          # From `ps`, this may be the rest of a value with a space.
          *) [ "$is_flat$has_value" = 11 ] || break ;;
        esac
        [ $# = 0 ] || shift
      done
      command=${1-}
      ;;
    *) command=none; return ;;
  esac
  [ $# = 0 ] || shift
  case $command in merge | rebase | cherry-pick | revert) config_value pull.twohead && take_strategy "$value" ;; esac
  [ "$command" != merge ] || read_branch_options
  # A rebase writes its options down before its first step.
  [ "$command" = rebase ] || read_arguments "$@"
}

# `ps` joins the arguments with spaces. But Git tells its children the values of `-c`, and the folder
# of `-C` is the one that it works in, so the words of those are not taken for a command or an option.
read_flat_command_line() {
  words=$(ps -ww -o args= -p "$git_process" 2>/dev/null) separator=' ' is_flat=1
  case $words in git\ * | git-*) ;; */git\ *) words="git ${words#*/git }" ;; esac
  # Git has quoted them for a shell, and does not run if they are in any other form.
  eval "set -- ${GIT_CONFIG_PARAMETERS-}"
  word=$PWD/${GIT_PREFIX-}/${GIT_DIR-}
  IFS=/
  # shellcheck disable=SC2086
  set -- ${1+"$@"} $word
  unset IFS
  for word; do
    case $word in *' '*) ;; *) continue ;; esac
    case $words in *"$word"*) words=${words%%"$word"*}_${words#*"$word"} ;; esac
  done
}

read_branch_options() {
  case $config in *.mergeoptions\ *) ;; *) return ;; esac
  branch=$(git symbolic-ref -q HEAD) || branch=HEAD
  config_value "branch.${branch#refs/heads/}.mergeoptions" || return
  # xargs knows the quotes that Git allows here.
  words=$(printf '%s\n' "$value" | tr '?' '*' | xargs printf '%s?' 2>/dev/null)
  IFS='?'
  # shellcheck disable=SC2086
  set -- $words
  unset IFS
  was_flat=$is_flat is_flat=''
  read_arguments "$@"
  is_flat=$was_flat
}

# What is known of a merge without its command line. `git pull` notes its own for the reflog.
read_merge_traces() {
  config_value pull.twohead && take_strategy "$value"
  read_branch_options
  # shellcheck disable=SC2086
  case ${GIT_REFLOG_ACTION-} in pull\ *) is_flat=1; read_arguments $GIT_REFLOG_ACTION ;; esac
}

# As Git reads them: a long option may be cut short, and short ones may share a dash.
read_arguments() {
  case $command in
    merge) valued='--strategy --strategy-option --message --file --into-name --cleanup' letters=XsmF ;;
    cherry-pick | revert) valued='--strategy --strategy-option --mainline --cleanup --empty' letters=Xm ;;
    merge-tree) valued='--strategy-option --merge-base' letters=X ;;
    checkout | switch | restore) valued='--conflict --orphan --create --force-create --source --pathspec-from-file' letters=bBcCs ;;
    *) valued='' letters='' ;;
  esac
  while [ $# -gt 0 ]; do
    word=$1 name='' value='' needs_value=''
    shift
    case $word in
      --) [ $# = 0 ] || has_paths=1; return ;;
      --end-of-options) for word; do operands=$operands$word$newline; done; return ;;
      --*) read_long_option ;;
      -?*) read_short_options ;;
      *) operands=$operands$word$newline ;;
    esac
    if [ -n "$needs_value" ] && [ $# -gt 0 ]; then value=$1 && shift; fi
    case $command/$name in
      */-X | */--strategy-option) take_option "$value" ;;
      merge/-s | */--strategy) take_strategy "$value" ;;
      */--conflict) style=$value ;;
      checkout/-[bB] | switch/-[cC] | */--orphan | */--create | */--force-create) operands=$value$newline$operands ;;
      */--pathspec-from-file) has_paths=1 ;;
      merge/-[mF] | merge/--message | merge/--file) [ -z "$is_flat" ] || { doubt_rest "$@"; return; } ;;
    esac
  done
}

read_long_option() {
  for name in $valued ''; do
    case $name in "${word%%=*}"*) break ;; esac
  done
  case $word in *=*) value=${word#*=} ;; *) needs_value=$name ;; esac
  case $command/$word in
    */--no-strategy-o*) options='' side_option='' ;;
    merge-recursive*/* | merge-subtree/*) take_option "${word#--}" ;;
    */--con* | */--sk*) is_resumed=1 ;;
    apply/--ou* | apply/--th*) case $word in --o*) side_option=' -Xours' ;; *) side_option=' -Xtheirs' ;; esac ;;
    apply/--unio*) side_option=' --union' ;;
    apply/--check | log/--* | show/--*) operands=$operands$word$newline ;;
  esac
}

read_short_options() {
  word=${word#-}
  while [ -n "$word" ]; do
    letter=${word%"${word#?}"} word=${word#?}
    # The rest of `-SKEY` is the key.
    [ "$letter" != S ] || return
    case $letters in *"$letter"*) ;; *) continue ;; esac
    name=-$letter value=$word
    [ -n "$word" ] || needs_value=1
    return
  done
}

# From `ps`, nothing tells where a message ends. If an option may follow it, none is trusted.
doubt_rest() {
  for word; do
    case $word in -X* | -[!-]*X* | --strategy-o* | --no-strategy-o*) ;; *) continue ;; esac
    options='' side_option=''
    doubt="left to Git's merge with no -X option, because one after -m or -F cannot be told from the message here. Put -X first."
  done
}
