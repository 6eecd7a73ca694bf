#!/usr/bin/env bash
# DuckDB for Python with its TPC-H extension, which holds the standard's data generator.
set -euo pipefail
version=1.5.5
target="${XDG_CACHE_HOME:-$HOME/.cache}/freshet/tpch-$version"
[ ! -d "$target" ] || exit 0
mkdir -p "$(dirname "$target")"
work=$(mktemp -d "$target.XXXX")
trap 'rm -rf "$work"' EXIT
python3 -m pip install --quiet --no-deps --no-compile --target "$work/python" \
  "duckdb==$version" "duckdb-extension-tpch==$version"
mv -T "$work/python" "$target"
