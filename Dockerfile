# Any Debian 12 image will do.
ARG BASE=debian:12-slim

FROM ${BASE} AS build
WORKDIR /src
COPY deploy/install-packages.sh deploy/packages.txt deploy/
RUN deploy/install-packages.sh build package
COPY . .
ARG CCACHE_DIR=/var/cache/ccache
RUN --mount=type=cache,target=/var/cache/ccache \
    cmake -B build -G Ninja -DWEFT_BUILD_TESTS=OFF \
    && cmake --build build --parallel "$(nproc)" \
    && cpack --config build/CPackConfig.cmake -B /packages

FROM ${BASE}
# The package keeps a user that exists, so the volume's owner is the same in every image.
RUN --mount=type=bind,from=build,source=/packages,target=/packages \
    groupadd --gid 10001 weft \
    && useradd --uid 10001 --gid weft --home-dir /var/lib/weft --shell /usr/sbin/nologin weft \
    && apt-get update -qq \
    && DEBIAN_FRONTEND=noninteractive \
       apt-get install -y -qq --no-install-recommends curl /packages/weft_*.deb \
    && rm -rf /var/lib/apt/lists/*
COPY deploy/container/weft-health.sh /usr/local/bin/weft-health

USER 10001:10001
WORKDIR /var/lib/weft
VOLUME /var/lib/weft
# On this address, weftd starts only with TLS and tokens, or with --insecure.
ENV WEFT_DB=/var/lib/weft WEFT_LISTEN=0.0.0.0:7411
EXPOSE 7411
HEALTHCHECK --interval=15s --timeout=5s --start-period=30s CMD ["weft-health"]
ENTRYPOINT ["weftd"]
