package embedded

import (
	"crypto/ecdsa"
	"crypto/elliptic"
	"crypto/rand"
	"crypto/tls"
	"crypto/x509"
	"crypto/x509/pkix"
	"encoding/pem"
	"errors"
	"net"
	"slices"
	"time"

	"go.temporal.io/server/common/rpc/encryption"
)

// ownName is the name under which Temporal's parts call each other.
const ownName = "temporal.spanpass.invalid"

// temporalTLS makes Temporal's parts demand a certificate that lasts as long as the process.
// Otherwise any user of the machine could reach them on loopback, and approve a permit.
type temporalTLS struct {
	// pem holds the certificate and its key.
	pem                     []byte
	client, inner, frontend *tls.Config
}

func newTemporalTLS() (*temporalTLS, error) {
	identity, err := selfSigned()
	if err != nil {
		return nil, err
	}
	certificate, err := tls.X509KeyPair(identity, identity)
	if err != nil {
		return nil, err
	}
	own, trusted := []tls.Certificate{certificate}, x509.NewCertPool()
	trusted.AddCert(certificate.Leaf)
	inner := &tls.Config{Certificates: own, ClientCAs: trusted, ClientAuth: tls.RequireAndVerifyClientCert}
	return &temporalTLS{
		pem: identity, inner: inner, frontend: inner,
		client: &tls.Config{Certificates: own, RootCAs: trusted, ServerName: ownName},
	}, nil
}

// admit opens the frontend to the clients of another configuration too, which must demand their certificates.
func (t *temporalTLS) admit(outer *tls.Config) {
	t.frontend = outer.Clone()
	t.frontend.Certificates = slices.Concat(outer.Certificates, t.inner.Certificates)
	t.frontend.ClientCAs = outer.ClientCAs.Clone()
	t.frontend.ClientCAs.AppendCertsFromPEM(t.pem)
}

func selfSigned() ([]byte, error) {
	key, err := ecdsa.GenerateKey(elliptic.P256(), rand.Reader)
	if err != nil {
		return nil, err
	}
	template := &x509.Certificate{
		Subject: pkix.Name{CommonName: ownName}, DNSNames: []string{ownName}, IPAddresses: []net.IP{net.ParseIP(loopback)},
		NotBefore: time.Unix(0, 0), NotAfter: time.Now().AddDate(100, 0, 0),
		KeyUsage:    x509.KeyUsageDigitalSignature,
		ExtKeyUsage: []x509.ExtKeyUsage{x509.ExtKeyUsageServerAuth, x509.ExtKeyUsageClientAuth},
	}
	certificate, certificateErr := x509.CreateCertificate(rand.Reader, template, template, key.Public(), key)
	secret, secretErr := x509.MarshalPKCS8PrivateKey(key)
	return slices.Concat(
		pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: certificate}),
		pem.EncodeToMemory(&pem.Block{Type: "PRIVATE KEY", Bytes: secret}),
	), errors.Join(certificateErr, secretErr)
}

func (t *temporalTLS) GetInternodeServerConfig() (*tls.Config, error) { return t.inner, nil }
func (t *temporalTLS) GetInternodeClientConfig() (*tls.Config, error) { return t.client, nil }
func (t *temporalTLS) GetFrontendServerConfig() (*tls.Config, error)  { return t.frontend, nil }
func (t *temporalTLS) GetFrontendClientConfig() (*tls.Config, error)  { return t.client, nil }

func (t *temporalTLS) GetRemoteClusterClientConfig(string) (*tls.Config, error) { return t.client, nil }

func (*temporalTLS) GetExpiringCerts(time.Duration) (expiring, expired encryption.CertExpirationMap, err error) {
	return nil, nil, nil
}
