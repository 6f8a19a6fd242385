# An Accumulo cluster with Graphulo's gateway. docs/compose.md describes it.

# The servers wait for each other by themselves, since not every engine runs health checks.
x-server: &server
  image: localhost/graphulo-cluster
  pull_policy: never
  init: true
  restart: on-failure:10
  cap_drop: [ALL]
  security_opt: [no-new-privileges]
  volumes: ["data:/var/lib/graphulo"]
  logging:
    driver: json-file
    options: {max-size: 20m}

services:
  zookeeper:
    <<: *server
    command: zookeeper
    build:
      context: ../graphulo_client
      dockerfile: ../docker/Dockerfile
      args: [BASE_IMAGE]

  manager:
    <<: *server
    command: manager
    depends_on: [zookeeper]

  gc:
    <<: *server
    command: gc
    depends_on: [zookeeper]

  tserver:
    <<: *server
    command: tserver
    depends_on: [zookeeper]
    deploy: {replicas: 2}
    environment:
      GRAPHULO_TSERVER_MEMORY: ${GRAPHULO_TSERVER_MEMORY:-2g}

  gateway:
    <<: *server
    command: gateway
    depends_on: [manager, gc, tserver]
    ports: ["127.0.0.1:${GRAPHULO_CLUSTER_PORT:-42425}:42424"]

volumes:
  data:
