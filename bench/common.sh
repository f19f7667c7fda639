# shellcheck shell=bash
# What the benchmarks share. Source it; it is not a command.
#   RELATTICE_DATA  the evaluation data (required)
#   BENCH_WORK      where models and outputs are kept between runs (default: a temporary directory)
set -euo pipefail
export LC_ALL=C

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
PATH=$root/bin:$PATH
data=$(cd "${RELATTICE_DATA:?set it to the directory of the evaluation data}" && pwd)
speech=$data/speech
if [[ -n ${BENCH_WORK:-} ]]; then
  mkdir -p "$BENCH_WORK"
  work=$(cd "$BENCH_WORK" && pwd)
else
  work=$(mktemp -d)
  trap 'rm -rf "$work"' EXIT
fi
# Builds the jar now, so that no measurement includes that.
relattice --version >/dev/null

# use_peers DIRECTORY PROGRAM...: puts the places of these programs under the directory on the path.
use_peers() {
  local program found
  for program in "${@:2}"; do
    found=$(find -L "$1" -type f -name "$program" -perm -u+x -print -quit)
    [[ -z $found ]] || PATH=$PATH:$(cd "$(dirname "$found")" && pwd)
  done
}

# measure NAME COMMAND...: runs the command, and records its wall time and peak memory.
measure() {
  local name=$1
  shift
  /usr/bin/time -f '%e %M' -o "$work/$name.time" "$@"
}

seconds_of() { awk '{ printf "%.1f", $1 }' "$work/$1.time"; }
megabytes_of() { awk '{ printf "%.0f", $2 / 1024 }' "$work/$1.time"; }

# json_field NAME: that number in the JSON object on standard input.
json_field() { grep -o "\"$1\": [-+.0-9E]*" | head -n 1 | cut -d ' ' -f 2; }

# dev_wer HYPS: the word error rate of transcripts of speech/dev, in percent.
dev_wer() { printf '%.2f' "$(relattice wer --json "$speech/dev/text" "$1" | json_field wer)"; }

# row CELL...: a row of a Markdown table. header CELL... starts one.
row() {
  printf '| %s ' "$@"
  printf '|\n'
}
header() {
  row "$@"
  row "${@/*/---}"
}
