# Kafka, a Flink cluster in application mode, the page and a demo feed, on one machine.
#   docker compose -f docker/compose.yaml up --build
name: lrss

x-lrss: &lrss
  image: lrss
  pull_policy: never
  restart: unless-stopped
  logging: &logging
    driver: local

x-settings: &settings
  LRSS_BOOTSTRAP_SERVERS: kafka:19092

x-flink-environment: &flink-environment
  <<: *settings
  JOB_MANAGER_RPC_ADDRESS: jobmanager
  # Every interface of the container, that is. Only the ports below reach the host.
  FLINK_PROPERTIES: |
    jobmanager.bind-host: 0.0.0.0
    taskmanager.bind-host: 0.0.0.0
    rest.bind-address: 0.0.0.0
    parallelism.default: 4

services:
  kafka:
    image: apache/kafka:4.2.2
    restart: unless-stopped
    logging: *logging
    ports:
      - 127.0.0.1:9092:9092
    volumes:
      - kafka:/var/lib/kafka/data
    # Given any setting, the image drops all of its own defaults.
    environment:
      KAFKA_NODE_ID: 1
      KAFKA_PROCESS_ROLES: broker,controller
      KAFKA_LISTENERS: HOST://:9092,DOCKER://:19092,CONTROLLER://localhost:9093
      KAFKA_ADVERTISED_LISTENERS: HOST://127.0.0.1:9092,DOCKER://kafka:19092
      KAFKA_LISTENER_SECURITY_PROTOCOL_MAP: HOST:PLAINTEXT,DOCKER:PLAINTEXT,CONTROLLER:PLAINTEXT
      KAFKA_INTER_BROKER_LISTENER_NAME: DOCKER
      KAFKA_CONTROLLER_LISTENER_NAMES: CONTROLLER
      KAFKA_CONTROLLER_QUORUM_VOTERS: 1@localhost:9093
      KAFKA_LOG_DIRS: /var/lib/kafka/data
      KAFKA_AUTO_CREATE_TOPICS_ENABLE: "false"
      KAFKA_GROUP_INITIAL_REBALANCE_DELAY_MS: 0
      KAFKA_OFFSETS_TOPIC_REPLICATION_FACTOR: 1
      KAFKA_TRANSACTION_STATE_LOG_REPLICATION_FACTOR: 1
      KAFKA_TRANSACTION_STATE_LOG_MIN_ISR: 1
    healthcheck:
      test: [CMD, /opt/kafka/bin/kafka-topics.sh, --bootstrap-server, "kafka:19092", --list]
      interval: 15s
      timeout: 30s
      start_period: 1m

  jobmanager:
    <<: *lrss
    build:
      context: ..
      dockerfile: docker/Dockerfile
    entrypoint: [resume.sh, /var/lib/lrss, /docker-entrypoint.sh]
    # resume.sh appends an option, so the job takes its settings from LRSS_ variables.
    command: [standalone-job, --job-classname, io.lrss.flink.LrssJob]
    environment: *flink-environment
    ports:
      - 127.0.0.1:8081:8081
    volumes:
      - state:/var/lib/lrss
    depends_on:
      kafka:
        condition: service_healthy

  taskmanager:
    <<: *lrss
    command: [taskmanager]
    environment: *flink-environment
    deploy:
      replicas: 2
    volumes:
      - state:/var/lib/lrss
    depends_on:
      - jobmanager

  page:
    <<: *lrss
    entrypoint: [lrss]
    # The browser is not on the container's loopback, but only the host's reaches the port.
    command: [page, --http-host, 0.0.0.0, --http-actions, any]
    environment: *settings
    ports:
      - 127.0.0.1:8080:8080
    depends_on:
      - jobmanager

  feed:
    <<: *lrss
    entrypoint: [lrss]
    command: [demo, --feed-only]
    environment: *settings
    depends_on:
      - jobmanager

  mosquitto:
    profiles: [mqtt]
    image: eclipse-mosquitto:2.0
    restart: unless-stopped
    logging: *logging
    ports:
      - 127.0.0.1:1883:1883
    volumes:
      - ./mosquitto.conf:/mosquitto/config/mosquitto.conf:ro
      - mosquitto:/mosquitto/data

  bridge:
    <<: *lrss
    profiles: [mqtt]
    entrypoint: [lrss]
    command: [bridge, --mqtt, "mqtt://mosquitto"]
    environment: *settings
    depends_on:
      - jobmanager
      - mosquitto

  # The password has no default, and the image refuses an empty one.
  postgres:
    profiles: [postgres]
    image: postgres:15
    restart: unless-stopped
    logging: *logging
    ports:
      - 127.0.0.1:5432:5432
    environment:
      POSTGRES_USER: lrss
      POSTGRES_PASSWORD: ${PGPASSWORD:-}
    volumes:
      - postgres:/var/lib/postgresql/data
    healthcheck:
      test: [CMD, pg_isready, -h, 127.0.0.1, -U, lrss]
      interval: 5s

  export:
    <<: *lrss
    profiles: [postgres]
    entrypoint: [lrss]
    command: [export, --postgres, "postgresql://lrss@postgres/lrss"]
    environment:
      <<: *settings
      PGPASSWORD: ${PGPASSWORD:-}
    depends_on:
      jobmanager:
        condition: service_started
      postgres:
        condition: service_healthy

volumes:
  kafka:
  mosquitto:
  postgres:
  state:
