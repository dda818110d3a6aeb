FROM golang:1.26.8-alpine AS build
WORKDIR /src
COPY go.mod go.sum ./
RUN go mod download
COPY . .
RUN CGO_ENABLED=0 go build -trimpath -ldflags='-s -w' -o /spanpass ./cmd/spanpass

# Alpine rather than nothing, for the wget and nc that the health checks use.
FROM alpine:3.22.1
RUN adduser -D -H -u 10001 spanpass \
 && install -d -o spanpass -g spanpass -m 700 /data /cache /archive
COPY --from=build /spanpass /usr/local/bin/spanpass
USER 10001:10001
ENTRYPOINT ["spanpass"]
CMD ["serve", "--data", "/data", "--listen", ":8080", "--nats-listen", ":4222"]
