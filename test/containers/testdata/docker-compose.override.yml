# Keeps a test's traffic among its own containers. Docker would ask the machine's name server
# about a container that is down, so each is given one of its own, where nothing listens.
version: "3.8"

x-closed: &closed
  dns: [127.0.0.1]
  dns_search: [.]
  dns_opt: ["timeout:1", "attempts:1"]

# The test runs the health checks itself when it needs them, and a small machine has no time for more.
x-quiet: &quiet
  <<: *closed
  healthcheck: {interval: 1m}

services:
  web-1: *quiet
  web-2: *quiet
  worker-1: *quiet
  worker-2: *quiet
  nats-1: *quiet
  nats-2: *quiet
  nats-3: *quiet
  temporal: *quiet
  postgres: *closed

networks:
  default:
    driver_opts: {com.docker.network.bridge.enable_ip_masquerade: "false"}
