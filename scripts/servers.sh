# shellcheck shell=bash
# Throw-away PostgreSQL servers in one folder, which are gone when the script that sourced this ends.
# WEND_POSTGRES_BIN names the folder with initdb and pg_ctl. The default is Debian's newest version.
# WEND_POSTGRES_OPTIONS are further options for each server.

bin=${WEND_POSTGRES_BIN:-$(printf '%s\n' /usr/lib/postgresql/*/bin | sort --version-sort | tail -n 1)}
[[ -x $bin/initdb ]] || { echo "$bin has no initdb: install PostgreSQL, or set WEND_POSTGRES_BIN" >&2; exit 1; }
bin=$(realpath "$bin")
folder=$(mktemp --directory /tmp/wend-postgres.XXXXXX)

# PostgreSQL refuses to run as root.
as_owner=(env --chdir="$folder")
if ((EUID == 0)); then
  chown postgres "$folder"
  as_owner=(runuser --user postgres -- "${as_owner[@]}")
fi

stop_servers() {
  if [[ -f $folder/pool.pid ]]; then kill "$(<"$folder/pool.pid")" || true; fi
  for data in "$folder"/*/; do
    "${as_owner[@]}" "$bin/pg_ctl" stop --pgdata="$data" --mode=immediate >/dev/null 2>&1 || true
  done
  rm -rf "$folder"
}
trap stop_servers EXIT

# Usage: create_server NAME [INITDB_OPTION]...
create_server() {
  "${as_owner[@]}" "$bin/initdb" --pgdata="$1" --username=postgres --no-sync --encoding=UTF8 \
    --locale=C.UTF-8 "${@:2}" >/dev/null
}

# Usage: start_server NAME SERVER_OPTIONS
start_server() {
  "${as_owner[@]}" "$bin/pg_ctl" start --pgdata="$1" --wait --log="$1.log" --silent \
    --options="-k $folder -c fsync=off ${WEND_POSTGRES_OPTIONS:-} $2" ||
    { cat "$folder/$1.log" >&2; exit 1; }
}
