# shellcheck shell=sh
# The checks for when there is no Node.js. Each prints the plain conflict markers that Git finds.

# Reads NUL-separated paths. The arguments say where to look: --cached, or a commit.
grep_markers() {
  # The first path matches nothing. It keeps an empty list from meaning every file.
  LC_ALL=C xargs -0 git --literal-pathspecs grep -n --text --no-color -E \
    -e "^(<{7,}|>{7,})( [^<>]*)?$(printf '\r')?\$" "$@" -- .git/none
}

markers_staged() {
  # In a merge, a file that is as the other parent has it is not this commit's doing.
  other=$(git rev-parse --quiet --verify MERGE_HEAD || env | sed -n 's/^GITHEAD_\([0-9a-f]*\)=.*/\1/p' | sed 1q)
  if [ -n "$other" ] && tree=$(git write-tree); then
    git diff --no-relative --name-only -z "$tree" HEAD "$other"
  else
    git diff --cached --name-only --no-relative -z
  fi | grep_markers --cached
}

markers_resolved() {
  git ls-files --resolve-undo | LC_ALL=C cut -f 2- | LC_ALL=C tr '\n' '\000' | grep_markers --cached
}

# usage: markers_in_commits TIP REV_LIST_ARGUMENT...
markers_in_commits() {
  git rev-list --missing=allow-any "$@" | git diff-tree --stdin -r -c --root --no-commit-id --name-only -z | grep_markers "$1"
  # grep fails when it finds nothing, which must not stop the loop over the tips.
  return 0
}

markers_pushed() {
  for_each_tip markers_in_commits
}
