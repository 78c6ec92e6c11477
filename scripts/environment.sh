# shellcheck shell=bash
# Sourced by the scripts. In addition to what tools.sh does, it puts a Python with requirements.txt
# on PATH and defines `spark_home`.

# shellcheck source=scripts/tools.sh
source "$(dirname "${BASH_SOURCE[0]}")/tools.sh"

venv=$tools/python-$(cat "$root"/scripts/requirements{,-no-deps}.txt | cksum | cut -d ' ' -f 1)
if [[ ! -e $venv/complete ]]; then
  echo "installing the scripts' Python packages into $venv" >&2
  python3 -m venv "$venv"
  "$venv/bin/python" -m pip install --quiet --requirement "$root/scripts/requirements.txt" >&2
  "$venv/bin/python" -m pip install --quiet --no-deps \
    --requirement "$root/scripts/requirements-no-deps.txt" >&2
  touch "$venv/complete"
fi
export PATH=$venv/bin:$PATH

# Prints the folder of the Spark that firesteel would use, or of version $1. Installs it if need be.
spark_home() {
  "$root/scripts/firesteel" setup ${1:+--spark "$1"} | sed -n 's/^SPARK_HOME=//p'
}
