FROM python:3.11-slim AS build
COPY . /source
RUN python -m venv /opt/aforo \
    && /opt/aforo/bin/pip install --no-cache-dir --constraint /source/constraints.txt /source

FROM python:3.11-slim
COPY --from=build /opt/aforo /opt/aforo
RUN useradd --system --uid 10001 aforo && install --directory --owner aforo --mode 700 /data
ENV PATH=/opt/aforo/bin:$PATH AFORO_DATA_DIR=/data PYTHONUNBUFFERED=1
USER aforo
WORKDIR /data
EXPOSE 8000
CMD ["aforo", "serve", "--host", "0.0.0.0"]
