# shellcheck shell=sh
# Lets a hook finish without starting Node.js when no rule could find anything.
# Every doubt, a failed command included, counts as suspect.

# The pattern of src/rules/suspect.ts, which explains it.
suspect_pattern="(^|$(printf '\r')|\\\\)[^!-~]*([<|=>%+][^!-~]*){7}|([<>][^!-~]*){6}|#[^ -~]{0,3}!"

# Lists, for raw diff lines, what is wanted: their files, their base names, or the manifests above them.
# shellcheck disable=SC2016
list_objects='
  !/^:/ || (want != "files" && listed[$2]) { next }
  {
    versions = (split($1, words, " ") - 1) / 2
    if (words[versions] !~ /^100/) next
    if (want == "files") { if (!seen[words[2 * versions]]++) print words[2 * versions]; next }
    listed[$2] = 1
    steps = split($2, step, "/")
    if (want == "names") { if (!seen[step[steps]]++) print step[steps]; next }
    folder = ""
    for (i = 1; i <= steps; i++) {
      if (!seen[folder]++) print revision ":" folder "package.json"
      folder = folder step[i] "/"
    }
  }'

# Keeps of the manifests each line from a "bin" to the next closing brace, and the sign of a failure.
# shellcheck disable=SC2016
list_bins='
  /"bin"/ { within = 1 }
  within || /#!/ { print }
  /}[^"]*$/ { within = 0 }'

# usage: nothing_suspect RAW_DIFF REVISION
# The manifests are read from REVISION. They tell whether a file may be a `bin` with no hashbang.
nothing_suspect() {
  [ -n "$1" ] || return 0
  # A path in quotes holds something that a line of text cannot. Jujutsu's folders are a finding by their name.
  case $1 in *'	"'* | *.jjconflict-*) return 1 ;; esac
  (! contents files "$1" | matches -E -e "$suspect_pattern") &
  no_bin_among "$1" "$2"
  no_bin=$?
  wait $! && return "$no_bin"
}

# The shell's own ways to cut a long text take quadratic time, so the manifests stay in pipes.
no_bin_among() {
  bins=$(contents manifests "$1" "$2" | LC_ALL=C tr -d '\000' | LC_ALL=C awk "$list_bins") || return 1
  [ -n "$bins" ] || return 0
  case $bins in *'#!'* | *'\u'*) return 1 ;; esac
  names=$(printf '%s\n' "$1" | awk -F '\t' -v want=names "$list_objects") || return 1
  ! printf '%s\n' "$bins" 2>/dev/null | matches -F -e "$names"
}

# In a partial clone, content that was never fetched is left so.
# A failure shows in the output, as a hashbang. grep stops reading at its first match, and where
# SIGPIPE is ignored (Git 2.54 starts hooks so), each writer before it would then complain.
contents() {
  {
    printf '%s\n' "$2" | awk -F '\t' -v want="$1" -v revision="${3-}" "$list_objects" || echo '#!'
  } | GIT_NO_LAZY_FETCH=1 git cat-file --batch --buffer || echo '#!'
} 2>/dev/null

# Fails only if grep read everything and found nothing.
matches() {
  LC_ALL=C grep -aq "$@" 2>/dev/null
  [ $? != 1 ]
}

raw_diff() {
  command=$1
  shift
  git -c core.quotePath=false -c core.fsmonitor= "$command" --raw --no-abbrev --no-renames --no-relative --no-color "$@" 2>/dev/null
}

# Git leaves a message for the commit that ends a merge, or a conflicted step of a rebase or pick.
# Hooks run at the top of the work tree, so in most repositories this starts no process.
merge_under_way() {
  git_folder=${GIT_DIR:-.git}
  [ -d "$git_folder" ] || git_folder=$(git rev-parse --git-dir) || return 0
  [ -e "$git_folder/MERGE_MSG" ] || [ -e "$git_folder/SQUASH_MSG" ] ||
    { [ -e "$git_folder/rebase-apply/rebasing" ] && [ -n "$(git ls-files --resolve-undo)" ]; }
}

nothing_suspect_staged() {
  merge_under_way && return 1
  changes=$(raw_diff diff --cached --ignore-submodules) || return 1
  # Reading HEAD is much quicker than reading a large index again.
  case $changes in *package.json*) revision=:0 ;; *) revision=HEAD ;; esac
  nothing_suspect "$changes" "$revision"
}

# usage: nothing_suspect_pushed TIP REV_LIST_ARGUMENT...
nothing_suspect_pushed() {
  # diff-tree passes on a line that names no commit, so a failure shows as a path in quotes, and so does a merge.
  changes=$(
    export GIT_FLUSH=0
    # --missing keeps a partial clone from fetching a commit that only the remote has.
    { git rev-list --parents --missing=allow-any "$@" 2>/dev/null || echo '- - -'; } |
      { awk '{ print (NF > 2 ? "\t\"" : $1) }' || printf '\t"\n'; } | raw_diff diff-tree --stdin -r -c --root --no-commit-id
  ) || return 1
  nothing_suspect "$changes" "$1"
}

# Three lines at most.
few_refs() {
  newline='
'
  case $1 in *"$newline"*"$newline"*"$newline"*) return 1 ;; esac
}
