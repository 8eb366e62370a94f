#!/usr/bin/env bash
# Installs a build, and also unpacks its Debian package. From each copy, away from the checkout, runs
# the command and the extension, and builds and runs the library's example.
# Usage: installed.sh BUILD_FOLDER
set -euo pipefail
build=$(realpath "$1")
cd "$(mktemp --directory)"
trap 'rm -rf "$PWD"' EXIT

check_copy() {
  local prefix=$1 examples=$1/share/doc/wend/examples
  [[ $("$prefix/bin/wend" --version) == "wend "[0-9]* && -f $prefix/share/man/man1/wend.1 ]]
  "$prefix/bin/wend" import islands.db --replace --nodes "Port=$examples/islands/ports.csv" \
    --edges "FERRY=$examples/islands/ferries.csv"
  [[ $("$prefix/bin/wend" islands.db -f "$examples/islands/tour.cypher") == *"'Dunlin', 'Gannet'"* ]]
  [[ $(sqlite3 islands.db ".load $(find "$prefix" -name wend.so)" \
         "SELECT * FROM wend('MATCH (n) RETURN count(n) AS n')") == '{"n":7}' ]]
}

check_example() {
  [[ $("$1" local/share/doc/wend/examples/islands/ferries.csv Alder Gannet) == \
     "38 km: Alder Cairn Firth Gannet"*"without Cairn: 47.5 km"* ]]
}

cmake --install "$build" --prefix "$PWD/local" >/dev/null
check_copy "$PWD/local"
read -ra flags < <(PKG_CONFIG_PATH=$(find "$PWD/local" -name pkgconfig) pkg-config --cflags --libs wend)
c++ -std=c++20 local/share/doc/wend/examples/library/routes.cpp "${flags[@]}" -o routes
check_example ./routes

cpack --config "$build/CPackConfig.cmake" -B "$PWD"
[[ $(dpkg-deb --field wend_*.deb Package) == wend ]]
[[ $(dpkg-deb --field wend_*.deb Depends) == *libpq5*libsqlite3-0* ]]
dpkg-deb --extract wend_*.deb unpacked
check_copy "$PWD/unpacked/usr"
cmake -S unpacked/usr/share/doc/wend/examples/library -B project -DCMAKE_PREFIX_PATH="$PWD/unpacked/usr"
cmake --build project
check_example project/routes

# The server's extension is in a package of its own, which needs no other part of wend.
if [[ -f $build/postgres/wend.so ]]; then
  [[ $(dpkg-deb --field postgresql-*-wend_*.deb Depends) == postgresql-[0-9]*libstdc++6* ]]
  dpkg-deb --extract postgresql-*-wend_*.deb server
  ls server/usr/lib/postgresql/*/lib/wend.so server/usr/share/postgresql/*/extension/wend{.control,--*.sql}
  [[ $(ldd server/usr/lib/postgresql/*/lib/wend.so) != *libwend* && ! -e unpacked/usr/lib/postgresql ]]
fi
