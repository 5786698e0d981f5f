FROM python:3.11-slim

ENV ATTNWEB_HOME=/data PYTHONUNBUFFERED=1
COPY . /source
RUN pip install --no-cache-dir --constraint /source/constraints.txt "/source[s3]" \
    && rm -r /source \
    && useradd --create-home attnweb \
    && install -d -o attnweb /data

USER attnweb
VOLUME /data
EXPOSE 8000
CMD ["attnweb", "web", "--host", "0.0.0.0"]
