# Two images. Build them from the project's root:
#
#   docker build -f docker/Dockerfile --target cpu  -t orthant .
#   docker build -f docker/Dockerfile --target cuda -t orthant:cuda .

FROM mambaorg/micromamba:2.0.5 AS micromamba

FROM debian:12-slim AS sources
RUN apt-get update \
 && apt-get install -y --no-install-recommends ca-certificates g++ maven openjdk-17-jdk-headless \
 && rm -rf /var/lib/apt/lists/*
WORKDIR /src
COPY scripts/setup scripts/setup
RUN scripts/setup
COPY . .

FROM sources AS without-nvcc
RUN scripts/build

FROM sources AS with-nvcc
COPY --from=micromamba /bin/micromamba /usr/local/bin/micromamba
RUN scripts/setup cuda
# Every driver for CUDA 12 loads kernels from nvcc 12.0. Without them the build would still succeed.
RUN scripts/build && grep '^12\.0 ' build/cuda/org/orthant/internal/cuda/toolkit.txt

FROM debian:12-slim AS runtime
RUN apt-get update \
 && apt-get install -y --no-install-recommends openjdk-17-jre-headless \
 && rm -rf /var/lib/apt/lists/* \
 && useradd --uid 1000 --create-home orthant \
 && install -d -o orthant -g orthant /data
ENV PATH=/opt/orthant/bin:$PATH LANG=C.UTF-8
WORKDIR /data
ENTRYPOINT ["orthant"]
CMD ["--help"]

# The kernels need only the driver, which NVIDIA's container toolkit mounts from the host.
FROM runtime AS cuda
ENV NVIDIA_VISIBLE_DEVICES=all NVIDIA_DRIVER_CAPABILITIES=compute,utility
COPY --from=with-nvcc /src/build/dist /opt/orthant
# This checks the native libraries, and leaves the class-data archive that speeds up every start.
RUN orthant doctor
USER 1000

FROM runtime AS cpu
COPY --from=without-nvcc /src/build/dist /opt/orthant
RUN orthant doctor
USER 1000
