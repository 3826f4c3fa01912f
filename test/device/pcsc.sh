#!/bin/sh
# Runs opensc-tool against `pinhole card`, through a pcscd of its own. It is started in new mount, network and process
# namespaces, so it meets no other pcscd, has only loopback, and leaves nothing running.
# Usage: pcsc.sh NODE MAIN OPENSC_TOOL_ARGUMENT...
set -eu
node=$1 main=$2
shift 2
mount -t tmpfs none /run
mkdir /run/pcscd /run/readers
cp /etc/reader.conf.d/vpcd /run/readers
ip link set lo up
pcscd --foreground --config /run/readers >&2 &

retry() {
  for _ in $(seq 100); do
    "$@" && return
    sleep 0.2
  done
  return 1
}
has_reader() { opensc-tool --list-readers 2>&1 | grep -q "Virtual PCD"; }

retry has_reader
"$node" "$main" card &
retry opensc-tool --reader 0 --atr 2>/dev/null
opensc-tool --reader 0 "$@"
