# Production. docs/deployment.md says what to put in .env, and how to add HTTPS in front.
x-attnweb: &attnweb
  build: .
  restart: unless-stopped
  env_file: .env
  environment:
    ATTNWEB_SITE_URL: ${ATTNWEB_SITE_URL:?Set the public address in .env}
    ATTNWEB_SECRET_KEY: ${ATTNWEB_SECRET_KEY:?Set a long random secret in .env}
    DATABASE_URL: postgres://attnweb:${POSTGRES_PASSWORD:?Set it in .env}@database/attnweb
    REDIS_URL: redis://broker/0
  volumes:
    - files:/data
  depends_on:
    migrate: { condition: service_completed_successfully }
    broker: { condition: service_started }

services:
  migrate:
    <<: *attnweb
    command: attnweb migrate
    restart: "no"
    depends_on:
      database: { condition: service_healthy }
  web:
    <<: *attnweb
    command: attnweb web --host 0.0.0.0 --port 8000
    ports:
      - 127.0.0.1:8000:8000
  analysis:
    <<: *attnweb
    command: attnweb worker --queues analysis
  video:
    <<: *attnweb
    command: attnweb worker --queues video --processes 1
  sweeper:
    <<: *attnweb
    command: attnweb sweeper
  database:
    image: postgres:15
    restart: unless-stopped
    environment:
      POSTGRES_USER: attnweb
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Set it in .env}
    volumes:
      - database:/var/lib/postgresql/data
    healthcheck:
      test: pg_isready --host 127.0.0.1 --username attnweb
      interval: 2s
      retries: 30
  broker:
    image: redis:7
    restart: unless-stopped
    # The jobs are in the database, so the broker need keep nothing.
    command: redis-server --save ""

volumes:
  database:
  files:
