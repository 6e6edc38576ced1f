#!/bin/sh
# resume.sh FOLDER COMMAND...
# Runs a JobManager's command with --fromSavepoint and the newest complete checkpoint or savepoint
# in FOLDER. Without high availability, Flink by itself would start again with no state.
set -eu

folder=$1
shift

newest=
for metadata in "$folder"/checkpoints/*/chk-*/_metadata "$folder"/savepoints/*/_metadata; do
  if [ -f "$metadata" ] && { [ -z "$newest" ] || [ "$metadata" -nt "$newest" ]; }; then
    newest=$metadata
  fi
done

if [ -z "$newest" ]; then
  echo "lrss: no checkpoint in $folder; starting with no state" >&2
  exec "$@"
fi
echo "lrss: resuming from ${newest%/*}" >&2
exec "$@" --fromSavepoint "${newest%/*}"
