#!/bin/sh
# Refresh every model in a database, and append the runs to a log, one JSON array a line.
# It prints only warnings and errors, so cron sends mail only when there is something to read.
#
# Usage: refresh.sh DATABASE LOG
set -u

runs=$(imsc maintain "$1" --all --format json)
status=$?

# When one model fails the others still run, so there is something to log either way.
if [ -n "$runs" ]; then
    printf '%s\n' "$(printf '%s' "$runs" | tr -d '\n')" >>"$2" || exit 1
fi
exit "$status"
