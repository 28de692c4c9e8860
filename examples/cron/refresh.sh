#!/bin/sh
# Refresh every model in a database, and append the runs to a log, one JSON array a line.
# It prints only warnings and errors, so cron sends mail only when there is something to read.
#
# Usage: refresh.sh DATABASE LOG [FLAG...]
# The flags go to `imsc maintain`, for every model.
set -u

database=$1 log=$2
shift 2

runs=$(imsc maintain "$database" --all --format json --wait '10 minutes' "$@")
status=$?

# A failure gives JSON too, unless imsc could not start at all.
if [ -n "$runs" ]; then
    printf '%s\n' "$(printf '%s' "$runs" | tr -d '\n')" >>"$log" || exit 1
fi
exit "$status"
