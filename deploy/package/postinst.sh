#!/bin/sh
# Makes the server's user and store, which outlive the package. It does not enable the server,
# since without tokens every user of the machine could write to it.
set -e
[ "$1" = configure ] || exit 0

getent group weft >/dev/null || groupadd --system weft
getent passwd weft >/dev/null ||
  useradd --system --gid weft --home-dir /var/lib/weft --shell /usr/sbin/nologin weft
[ -e /var/lib/weft ] || install -d -o weft -g weft -m 750 /var/lib/weft

if [ -d /run/systemd/system ]; then
  systemctl daemon-reload || true
  systemctl try-restart weftd.service || true
fi
