#!/bin/sh
# Recompiles the example applets. The classes are checked in so that trying Pinhole needs no JDK.
set -eu
cd "$(dirname "$0")"
"${JAVA_HOME:+$JAVA_HOME/bin/}javac" --release 8 -g -encoding UTF-8 -d classes src/demo/*.java
"${JAVA_HOME:+$JAVA_HOME/bin/}javac" --release 8 -g -encoding UTF-8 -d bounds/classes bounds/src/bounds/*.java
