#!/bin/sh
# Stands in for the entry point of the postgres image, for the two variables that docker-compose.yml sets.
set -eu

if [ "$(id -u)" = 0 ]; then
	chown postgres "$PGDATA" /var/run/postgresql
	chmod 700 "$PGDATA"
	exec setpriv --reuid 70 --regid 70 --clear-groups "$0"
fi
if [ ! -e "$PGDATA/PG_VERSION" ]; then
	initdb --username "$POSTGRES_USER" --pwfile "$POSTGRES_PASSWORD_FILE" --auth scram-sha-256 --no-locale --encoding UTF8
	echo "CREATE DATABASE $POSTGRES_USER" | postgres --single postgres
	echo "host all all all scram-sha-256" >>"$PGDATA/pg_hba.conf"
fi
exec postgres -c listen_addresses='*'
