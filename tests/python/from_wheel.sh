#!/usr/bin/env bash
# Installs the Python package from its wheel into a fresh virtual environment, and tests it there,
# away from the checkout. Usage: from_wheel.sh BUILD_FOLDER PYTHON [PYTEST_ARGUMENT]...
set -euo pipefail
tests=$(dirname "$(realpath "$0")")
build=$(realpath "$1")
python=$2
cd "$(mktemp --directory)"
trap 'rm -rf "$PWD"' EXIT

WEND_BUILD=$build "$python" -B "$tests/../../bindings/python/backend.py" . >/dev/null
"$python" -m venv bare
bare/bin/pip install --quiet --no-index wend-*.whl
# It needs neither pandas nor networkx.
[[ $(bare/bin/python -c 'import wend; print(wend.connect().query("RETURN 7 AS n").single())') == "Row(n=7)" ]]

# pytest and those two come from the system.
"$python" -m venv --without-pip --system-site-packages bare
bare/bin/python -B -m pytest --quiet -p no:cacheprovider "$tests" "${@:3}"
