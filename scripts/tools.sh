# shellcheck shell=bash
# Sourced by the scripts. Sets `root` to the checkout and `tools` to the folder in firesteel's cache
# where they install what they need, and defines `use_conda_package`.

# shellcheck disable=SC2034 # The scripts that source this one use it.
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
tools=${FIRESTEEL_CACHE_DIR:-${XDG_CACHE_HOME:-$HOME/.cache}/firesteel}/tools
# firesteel refuses a cache that is open to other users.
(umask 077 && mkdir -p "$tools")

# Puts version $2 of conda-forge's package $1 on PATH. The first call installs it with micromamba.
use_conda_package() {
  local prefix=$tools/$1-$2
  if [[ ! -e $prefix/complete ]]; then
    rm -rf "$prefix"
    micromamba create --quiet --yes --prefix "$prefix" --channel conda-forge "$1=$2" >&2
    touch "$prefix/complete"
  fi
  export PATH=$prefix/bin:$PATH
}
