#!/usr/bin/env bash
# The bridges for JavaScript functions and for Hive, built as the manual tells users to. It prints their folders.
set -euo pipefail
cd "$(dirname "$0")/../../../packages/runner-flink/bridge"
for project in . hive; do
  checksum=$(find "$project/pom.xml" "$project/src" -type f | LC_ALL=C sort | xargs cat | openssl dgst -sha256 -r | cut -c1-12)
  target="${XDG_CACHE_HOME:-$HOME/.cache}/freshet/flink-bridge-$checksum"
  if [ ! -d "$target" ]; then
    mkdir -p "$(dirname "$target")"
    work=$(mktemp -d "$target.XXXX")
    trap 'rm -rf "$work"' EXIT
    mvn -B -q -f "$project" package -Dwork="$work/build" -Dlib="$work/lib" >&2
    mv -T "$work/lib" "$target"
    rm -r "$work"
  fi
  echo "$target"
done
