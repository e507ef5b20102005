#!/bin/sh
# usage: install.sh [REPOSITORY [--shared] | --global [--hooks]] [--dry-run]
# Builds mergeward if need be, installs it in a repository, and scans that repository once.
set -eu
unset CDPATH

usage="usage: install.sh [REPOSITORY [--shared] | --global [--hooks]] [--dry-run]
Sets up the merge driver and the hooks in REPOSITORY, or in the current folder.
With --global, sets up the merge driver for all your repositories, and with --hooks the hooks too."

fail() {
  printf 'install.sh: %s\n' "$1" >&2
  exit 2
}

# usage: at_least VERSION MAJOR MINOR
at_least() {
  major=${1%%.*} minor=${1#*.}
  minor=${minor%%[!0-9]*}
  case $major in '' | *[!0-9]*) return 1 ;; esac
  [ "$major" -gt "$2" ] || { [ "$major" -eq "$2" ] && [ "${minor:-0}" -ge "$3" ]; }
}

# The copy of the project that this file is in. It may be called through a symlink.
find_project() {
  node -p 'path.dirname(fs.realpathSync(process.argv[1]))' -- "$0"
}

# The build writes LICENSES.txt last, so one that was cut off counts as none.
is_built() {
  [ -f dist/cli.js ] && [ -f dist/LICENSES.txt ] &&
    [ -z "$(find src scripts package.json package-lock.json -type f -newer dist/LICENSES.txt)" ]
}

# Whether each direct dependency is there, in the version that the lockfile names.
has_dependencies() {
  node -e '
    const read = (file) => JSON.parse(fs.readFileSync(file));
    const { packages } = read("package-lock.json");
    for (const name in { ...packages[""].dependencies, ...packages[""].devDependencies }) {
      const folder = "node_modules/" + name;
      if (read(folder + "/package.json").version !== packages[folder].version) process.exit(1);
    }' 2>/dev/null
}

build() {
  if ! has_dependencies; then
    command -v npm >/dev/null || fail "npm is not on PATH. Install it: the build needs it."
    echo "Fetching the dependencies of mergeward..."
    npm ci --ignore-scripts --include=dev --include=optional --no-audit --no-fund --loglevel=error ||
      fail "npm ci failed in $PWD. Mend what it reports above, and run this again."
  fi
  if ! is_built; then
    echo "Building mergeward..."
    npm run --silent build || fail "the build failed in $PWD. Mend what it reports above, and run this again."
  fi
}

repository='' shared='' global='' hooks='' dry_run='' only_paths=''
for argument; do
  case $only_paths$argument in
    --) only_paths=: ;;
    -h | --help) echo "$usage" && exit 0 ;;
    --shared) shared=$argument ;;
    --global) global=$argument ;;
    --hooks | --no-hooks) hooks=$argument ;;
    --dry-run) dry_run=$argument ;;
    -*) fail "unknown flag $argument.
$usage" ;;
    '' | :) fail "the name of the repository is empty. Give its path." ;;
    *)
      [ -z "$repository" ] || fail "name one repository, not both $repository and $argument."
      repository=$argument
      ;;
  esac
done
[ -z "$global" ] || [ -z "$repository$shared" ] || fail "--global takes neither a repository nor --shared."
[ -z "$hooks" ] || [ -n "$global" ] || fail "$hooks goes with --global. A repository's own install always has hooks."
repository=${repository:-$PWD}
case $repository in -*) repository=./$repository ;; esac

command -v git >/dev/null || fail "git is not on PATH. Install Git 2.34 or later."
version=$(git --version)
at_least "${version#git version }" 2 34 || fail "$version is too old. Install Git 2.34 or later."
node_remedy="Install Node.js 20.19, or 22.12 or later."
command -v node >/dev/null || fail "node is not on PATH. $node_remedy"
version=$(node --version)
# The parser supports neither Node.js 21 nor 22.0 to 22.11.
case $version in
  v20.*) at_least "${version#v}" 20 19 ;;
  *) at_least "${version#v}" 22 12 ;;
esac || fail "Node.js $version is not supported. $node_remedy"

project=$(find_project)
[ -f "$project/scripts/build.mjs" ] || fail "this file is not in a clone of mergeward. Run the one in the clone."
if [ -n "$global" ]; then
  (cd "$project" && build)
  exec node "$project/dist/cli.js" install --global ${hooks:+"$hooks"} ${dry_run:+"$dry_run"}
fi
[ -d "$repository" ] || fail "there is no folder $repository. Give the path of a Git repository."
cd "$repository"
bare=$(git rev-parse --is-bare-repository) ||
  fail "Git cannot use $repository as a repository. Give the path of one, or run git init there."

(cd "$project" && build)
node "$project/dist/cli.js" install ${shared:+"$shared"} ${dry_run:+"$dry_run"}
[ "$bare" = false ] && [ -z "$dry_run" ] || exit 0

printf '\nThe first scan:\n'
cd "./$(git rev-parse --show-cdup)"
status=0
MERGEWARD_COMMAND="git mergeward" node "$project/dist/cli.js" scan || status=$?
case $status in
  0) ;;
  1) echo "mergeward is installed. The findings above were there before it." ;;
  *) echo "mergeward is installed, but the scan could not finish. Mend what it reports, and run git mergeward scan." >&2 ;;
esac
