# One server with TLS and tokens. docs/deployment.md says how to make the three secrets.
name: weft

services:
  weftd:
    build: ..
    image: weft
    environment:
      WEFT_TLS_CERT: /run/secrets/certificate
      WEFT_TLS_KEY: /run/secrets/key
      WEFT_TOKENS: /run/secrets/tokens
      WEFT_LOG_JSON: "true"
    secrets: [certificate, key, tokens]
    ports: ["7411:7411"]
    volumes:
      - graphs:/var/lib/weft
      # An upload that is only validated is built here, and may be larger than memory.
      - /tmp
    read_only: true
    cap_drop: [ALL]
    security_opt: ["no-new-privileges:true"]
    restart: unless-stopped
    # Longer than the 20 s that weftd gives the calls in progress.
    stop_grace_period: 30s

volumes:
  graphs: {}

secrets:
  certificate: {file: secrets/server.pem}
  key: {file: secrets/server.key}
  tokens: {file: secrets/tokens}
