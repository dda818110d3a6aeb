# Keeps a test's traffic among its own containers. Docker would ask the machine's name server
# about a container that is down, so each is given one of its own, where nothing listens.
version: "3.8"

x-closed: &closed {dns: [127.0.0.1], dns_search: [.]}

services:
  web-1: *closed
  web-2: *closed
  worker-1: *closed
  worker-2: *closed
  nats-1: *closed
  nats-2: *closed
  nats-3: *closed
  temporal: *closed
  postgres: *closed

networks:
  default:
    driver_opts: {com.docker.network.bridge.enable_ip_masquerade: "false"}
