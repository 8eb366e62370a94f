#!/usr/bin/env bash
# Runs the TCK in WEND_DATA for CTest, and fails unless just the known failures fail.
# Usage: tck/regression.sh RUNNER sqlite|postgres on|off
set -euo pipefail

folder=${WEND_DATA:-}/opencypher-tck
if [[ ! -d $folder || ($2 == postgres && -z ${WEND_POSTGRES:-}) ]]; then
  echo "skipped: WEND_DATA has no opencypher-tck, or WEND_POSTGRES is not set"
  exit 77
fi

location=:memory:
if [[ $2 == postgres ]]; then
  psql --quiet "$WEND_POSTGRES" --command="CREATE SCHEMA IF NOT EXISTS tck_$3"
  location="$WEND_POSTGRES&options=-csearch_path%3Dtck_$3"
fi

report=$("$1" --database="$location" --rewrites="$3" "$folder" || true)
echo "$report"
[[ $report =~ [0-9]+\ passed,\ [0-9]+\ failed$ ]]
diff <(grep --invert-match '^#' "$(dirname "$0")/known_failures.txt") <(sed -n 's/^FAILED //p' <<<"$report")
