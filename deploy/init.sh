#!/bin/sh
# Makes the passwords, keys and certificates that docker-compose.yml needs, as .env and
# deploy/secrets under the current folder. HOST is the name by which people reach the machine.
set -eu

host=${1:?usage: deploy/init.sh HOST}
# SPANPASS is how to run the binary, if not from the image.
spanpass=${SPANPASS:-docker run --rm spanpass:local}
secrets=deploy/secrets

case $host in
*[!A-Za-z0-9.-]*) echo "$host is not a host name or an IPv4 address" >&2 && exit 2 ;;
*[A-Za-z]*) public=DNS:$host ;;
*) public=IP:$host ;;
esac
if [ -e .env ] || [ -e $secrets ]; then
	echo ".env or $secrets exists; new secrets would lock a running cluster out" >&2
	exit 2
fi
issuer=$($spanpass nats-key)

umask 077
mkdir -p $secrets

# certificate NAME OPTION... writes NAME.crt and NAME.key.
certificate() {
	name=$1
	shift
	report=$(openssl req -config /dev/null -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -noenc -subj "/CN=Spanpass $name" \
		-keyout "$secrets/$name.key" -out "$secrets/$name.crt" "$@" 2>&1) || { echo "$report" >&2 && exit 1; }
}

# signed NAME USES NAMES
signed() {
	certificate "$1" -days 825 -CA $secrets/ca.crt -CAkey $secrets/ca.key \
		-addext "extendedKeyUsage=$2" -addext "subjectAltName=$3,DNS:localhost,IP:127.0.0.1"
}

certificate ca -days 3650 -addext basicConstraints=critical,CA:TRUE -addext keyUsage=critical,keyCertSign
signed web serverAuth "$public"
signed nats serverAuth,clientAuth "$public,DNS:nats-1,DNS:nats-2,DNS:nats-3"
signed temporal serverAuth DNS:temporal
signed client clientAuth DNS:client

# The letter keeps NATS from reading a password as a number.
echo "p$(openssl rand -hex 24)" >$secrets/nats-password
echo "p$(openssl rand -hex 24)" >$secrets/postgres-password

cat >.env <<END
SPANPASS_PUBLIC_URL=https://$host:8443
NATS_PASSWORD=$(cat $secrets/nats-password)
$issuer
END

# The folder keeps other users out. Each container gets single files, and reads them as its own user.
chmod 644 $secrets/*
chmod 600 $secrets/ca.key
echo "Wrote .env and $secrets."
