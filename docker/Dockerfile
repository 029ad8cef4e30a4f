# Build the package first, then, from the project's root: docker build -f docker/Dockerfile -t allocator .
# The base needs Java 17 or later, bash, and glibc for RocksDB.
ARG BASE_IMAGE=eclipse-temurin:17-jre

FROM ${BASE_IMAGE} AS unpack
ADD allocator-service/target/allocator-*.tar.gz /unpacked/
RUN mkdir -p /image/opt /image/data && mv /unpacked/allocator-* /image/opt/allocator

FROM ${BASE_IMAGE}
COPY --from=unpack /image/opt/allocator /opt/allocator
COPY --from=unpack --chown=10001:10001 /image/data /data
USER 10001:10001
WORKDIR /data
VOLUME /data
# Off loopback it starts only with ALLOCATOR_HTTP_TOKEN, or with ALLOCATOR_HTTP_NO_AUTH=true.
ENV ALLOCATOR_DATA_DIR=/data ALLOCATOR_HTTP_HOST=0.0.0.0 ALLOCATOR_HTTP_PORT=8080 JAVA_OPTS=-XX:MaxRAMPercentage=55
EXPOSE 8080
HEALTHCHECK --interval=10s --timeout=5s --start-period=2m \
  CMD ["bash", "-c", "exec 3<>/dev/tcp/127.0.0.1/$ALLOCATOR_HTTP_PORT && printf 'GET /health/ready HTTP/1.0\\r\\n\\r\\n' >&3 && read -r _ status _ <&3 && [ $status = 200 ]"]
ENTRYPOINT ["/opt/allocator/bin/allocator"]
CMD ["serve"]
