#!/bin/sh
# Records a release's fixtures, such as src/test/resources/release-0.2.0, with its own build:
#   git worktree add ../lrss-0.2.0 19ae25f && src/test/release/record.sh ../lrss-0.2.0 NEW-FOLDER
# It needs mosquitto on the PATH. The recorder follows the newest release's classes and features.
# The committed fixtures stand for what users have stored, so never replace them to mend a test.
set -eu
release=$1
export JAVA_OPTS=-XX:TieredStopAtLevel=1
"$release/bin/lrss" --version
built=$release/target/launcher
exec java $JAVA_OPTS -cp "$built/lrss.jar:$(cat "$built/classpath")" \
  "$(dirname "$0")/RecordRelease.java" "$release" "$2"
