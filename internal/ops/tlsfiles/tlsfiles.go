// Package tlsfiles makes TLS configurations from PEM files.
package tlsfiles

import (
	"crypto/tls"
	"crypto/x509"
	"errors"
	"fmt"
	"os"
)

// Files name PEM files. Any may be empty.
type Files struct {
	// CA holds the authorities that the other side's certificate must come from.
	CA string
	// Cert and Key are this side's own. They may be one file.
	Cert, Key string
}

// Single is a self-signed certificate with its key, by which both sides know each other.
func Single(path string) Files { return Files{CA: path, Cert: path, Key: path} }

// Client is the configuration for dialling, and nil if no file is named.
func (f Files) Client() (*tls.Config, error) {
	if f == (Files{}) {
		return nil, nil
	}
	certificates, authorities, err := f.load()
	return &tls.Config{Certificates: certificates, RootCAs: authorities}, err
}

// Server is the configuration for listening, and nil if no file is named. With a CA, it demands a certificate of every client.
func (f Files) Server() (*tls.Config, error) {
	if f == (Files{}) {
		return nil, nil
	}
	certificates, authorities, err := f.load()
	if err == nil && certificates == nil {
		err = errors.New("a TLS server needs a certificate and its key")
	}
	config := &tls.Config{Certificates: certificates, ClientCAs: authorities}
	if authorities != nil {
		config.ClientAuth = tls.RequireAndVerifyClientCert
	}
	return config, err
}

func (f Files) load() (certificates []tls.Certificate, authorities *x509.CertPool, err error) {
	if (f.Cert == "") != (f.Key == "") {
		return nil, nil, fmt.Errorf("%s: a TLS certificate and its key must be given together", f.Cert+f.Key)
	}
	if f.Cert != "" {
		certificate, err := tls.LoadX509KeyPair(f.Cert, f.Key)
		if err != nil {
			return nil, nil, fmt.Errorf("certificate %s with key %s: %w", f.Cert, f.Key, err)
		}
		certificates = append(certificates, certificate)
	}
	if f.CA != "" {
		data, err := os.ReadFile(f.CA)
		if err != nil {
			return nil, nil, err
		}
		authorities = x509.NewCertPool()
		if !authorities.AppendCertsFromPEM(data) {
			return nil, nil, fmt.Errorf("%s holds no certificate in PEM form", f.CA)
		}
	}
	return certificates, authorities, nil
}
