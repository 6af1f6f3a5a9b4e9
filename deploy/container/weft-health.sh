#!/usr/bin/env bash
# Succeeds if the weftd that WEFT_LISTEN describes is serving. It calls gRPC's health service, which
# needs no token, and sends nothing secret, so it does not check the server's certificate.
set -euo pipefail

listen=${WEFT_LISTEN:-127.0.0.1:7411}
listen=${listen/#0.0.0.0:/127.0.0.1:}
listen=${listen/#\[::\]:/[::1]:}
scheme=http
options=(--http2-prior-knowledge)
if [[ -n ${WEFT_TLS_CERT-} ]]; then
  scheme=https
  options=(--http2 --insecure)
fi
if [[ $listen == unix:* ]]; then
  options+=(--unix-socket "${listen#unix:}")
  listen=localhost
fi

# An empty request, and the answer "status: SERVING", each after gRPC's five-byte prefix.
printf '\0\0\0\0\0' |
  curl --silent --show-error --noproxy '*' --max-time 4 "${options[@]}" --data-binary @- \
    --header 'content-type: application/grpc' --header 'te: trailers' \
    "$scheme://$listen/grpc.health.v1.Health/Check" |
  cmp --silent - <(printf '\0\0\0\0\2\10\1')
