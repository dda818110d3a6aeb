package server

import (
	"fmt"
	"net"
	"net/http"
	"net/netip"
	"slices"
	"strings"
)

func resolve(flag, address string) (*net.TCPAddr, error) {
	resolved, err := net.ResolveTCPAddr("tcp", address)
	if err != nil || address == "" {
		return nil, fmt.Errorf("%s %q is not a host and port, such as 127.0.0.1:8080", flag, address)
	}
	return resolved, nil
}

func listen(flag, address string) (net.Listener, error) {
	listener, err := net.Listen("tcp", address)
	if err != nil {
		return nil, fmt.Errorf("%w; choose another address with %s", err, flag)
	}
	return listener, nil
}

// reachable turns the address of every interface into one that can be dialled.
func reachable(address net.Addr) string {
	if tcp, ok := address.(*net.TCPAddr); ok && tcp.IP.IsUnspecified() {
		return (&net.TCPAddr{IP: net.IPv4(127, 0, 0, 1), Port: tcp.Port}).String()
	}
	return address.String()
}

// proxies are the networks whose X-Forwarded-For is believed.
type proxies []netip.Prefix

func (p *proxies) Type() string { return "networks" }

func (p *proxies) String() string { return strings.Trim(fmt.Sprint(*p), "[]") }

func (p *proxies) Set(list string) error {
	for _, text := range strings.FieldsFunc(list, func(r rune) bool { return r == ',' || r == ' ' }) {
		network, err := netip.ParsePrefix(text)
		if address, single := netip.ParseAddr(text); single == nil {
			network, err = address.Prefix(address.BitLen())
		}
		if err != nil {
			return fmt.Errorf("%q is neither an address nor a network", text)
		}
		*p = append(*p, network)
	}
	return nil
}

func (p *proxies) hold(address netip.Addr) bool {
	return slices.ContainsFunc(*p, func(network netip.Prefix) bool { return network.Contains(address.Unmap()) })
}

// unmask gives each request the address of its client, by which sign-ins are limited.
// It reads the header from the right, since a client can put what it likes on the left.
func (p *proxies) unmask(next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		peer, _ := netip.ParseAddrPort(r.RemoteAddr)
		for _, hop := range slices.Backward(strings.Split(strings.Join(r.Header.Values("X-Forwarded-For"), ","), ",")) {
			address, err := netip.ParseAddr(strings.TrimSpace(hop))
			if err != nil || !p.hold(peer.Addr()) {
				break
			}
			peer = netip.AddrPortFrom(address, 0)
			r.RemoteAddr = peer.String()
		}
		next.ServeHTTP(w, r)
	})
}
