#!/usr/bin/env bash
# Runs the TCK in WEND_DATA for CTest, and fails if any scenario does that is no known failure.
# Usage: tests/tck/regression.sh RUNNER sqlite|postgres|extension on|off
set -euo pipefail

folder=${WEND_DATA:-}/opencypher-tck
if [[ ! -d $folder || ($2 != sqlite && -z ${WEND_POSTGRES:-}) ]]; then
  echo "skipped: WEND_DATA has no opencypher-tck, or WEND_POSTGRES is not set"
  exit 77
fi

location=:memory:
through=library
known=(--file="$(dirname "$0")/known_failures.txt")
if [[ $2 == extension ]]; then
  through=extension
  known+=(--file="$(dirname "$0")/lost_in_jsonb.txt")
fi
if [[ $2 != sqlite ]]; then
  psql --quiet "$WEND_POSTGRES" --command="CREATE SCHEMA IF NOT EXISTS tck_$3"
  location="$WEND_POSTGRES&options=-csearch_path%3Dtck_$3"
fi

report=$("$1" --database="$location" --through="$through" --rewrites="$3" "$folder" || true)
echo "$report"
[[ $report =~ [1-9][0-9]*\ passed,\ [0-9]+\ failed$ ]]
if sed -n 's/^FAILED //p' <<<"$report" |
  grep --invert-match --line-regexp --fixed-strings "${known[@]}"; then
  echo "these scenarios are no known failures"
  exit 1
fi
