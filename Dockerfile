# One image for the gateway, the worker, the broker (nats-server) and `haiso up`.
FROM python:3.11-slim-bookworm AS base
ENV PATH=/opt/haiso/bin:$PATH \
    HAISO_CACHE_DIR=/opt/haiso/kernels \
    PYTHONUNBUFFERED=1

FROM base AS build
WORKDIR /src
COPY deploy/requirements.txt ./
RUN python -m venv /opt/haiso \
    && /opt/haiso/bin/pip install --no-cache-dir --requirement requirements.txt
COPY pyproject.toml README.md LICENSE ./
COPY services services
COPY solver_core solver_core
# The kernels are compiled for this CPU. On another kind, a worker compiles its own before it reports ready.
# -P keeps the sources in this folder from shadowing the installed package.
RUN /opt/haiso/bin/pip install --no-cache-dir --no-deps . \
    && /opt/haiso/bin/python -P -c "import haiso.engine; haiso.engine.warm_up()" \
    && chmod -R a+rX "$HAISO_CACHE_DIR"

FROM base
COPY --from=build /opt/haiso /opt/haiso
# A new Docker volume takes this folder's owner.
RUN useradd --uid 10001 --no-create-home --no-log-init haiso \
    && install --directory --owner haiso --group haiso /data
ENV HAISO_DATA_DIR=/data
USER 10001
EXPOSE 50051 8080
ENTRYPOINT ["haiso"]
CMD ["--help"]
