#!/bin/sh
# build.sh TARGET [optional]: compiles the OpenFst binding into TARGET/classes, where the jar picks it up.
# Without a compiler or OpenFst's headers it does nothing. A failed compile is an error, unless
# "optional" is given. Heeds CXX, CXXFLAGS and LDFLAGS.
set -eu
source=$(cd "$(dirname "$0")" && pwd)
cache=$1/native
packaged=$1/classes/io/relattice/internal/binding/librelattice_openfst.so
compiler=${CXX:-c++}
rm -f "$packaged"

# shellcheck disable=SC2086 # The flags are lists of words.
if ! headers=$(echo '#include <fst/fstlib.h>' | $compiler -std=c++17 ${CXXFLAGS:-} -x c++ -M - 2>/dev/null); then
  echo "The OpenFst binding is left out: it needs a C++ compiler and OpenFst's headers (g++, libfst-dev)."
  exit 0
fi

# The compile is slow, so its result is kept until the source, the flags or the headers change.
key=$({
  cat "$source"/*
  echo "$compiler ${CXXFLAGS:-} ${LDFLAGS:-}"
  echo "$headers" | tr ' ' '\n' | grep '/fst/' | xargs cat
} | cksum | cut -d ' ' -f 1)
library=$cache/$key.so
if [ ! -f "$library" ]; then
  rm -rf "$cache"
  mkdir -p "$cache"
  # Nothing refers to the libraries of the other FST types: they register themselves when loaded.
  # shellcheck disable=SC2086
  $compiler -std=c++17 -O1 -fPIC -shared -s -pthread -fvisibility-inlines-hidden ${CXXFLAGS:-} \
    "$source/relattice_openfst.cc" -o "$library.part" ${LDFLAGS:-} -Wl,-z,defs -Wl,--no-as-needed \
    -lfstfarscript -lfstfar -lfstscript -lfstcompact -lfstconst -lfstngram -lfstlookahead -lfst || {
    echo "The OpenFst binding did not compile; -DnoOpenFst builds Relattice without it." >&2
    [ "${2:-}" = optional ]
    exit
  }
  mv "$library.part" "$library"
fi
mkdir -p "$(dirname "$packaged")"
cp "$library" "$packaged"
