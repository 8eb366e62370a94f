#!/usr/bin/env bash
# Installs a build, and builds and runs the library's example against that copy.
# Usage: installed.sh BUILD_FOLDER
set -euo pipefail
examples=$(dirname "$(realpath "$0")")/../examples
folder=$(mktemp --directory)
trap 'rm -rf "$folder"' EXIT

cmake --install "$1" --prefix "$folder"
cmake -S "$examples/library" -B "$folder/build" -DCMAKE_PREFIX_PATH="$folder"
cmake --build "$folder/build"
routes=$("$folder/build/routes" "$examples/islands/ferries.csv" Alder Gannet)
[[ $routes == "38 km: Alder Cairn Firth Gannet"* ]]
[[ $("$folder/bin/wend" --format jsonl -c 'RETURN 1 AS n') == '{"n":1}' ]]
