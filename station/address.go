package station

import (
	"cmp"
	"net"
	"strings"

	"github.com/satcodec/satcodec/internal/fault"
)

// splitAddress takes HOST:PORT, where the host may be empty.
func splitAddress(address string) (host, port string, err error) {
	host, port, err = net.SplitHostPort(address)
	if err == nil {
		_, err = net.LookupPort("tcp", port)
	}
	if err != nil || port == "" {
		return "", "", layer.Syntax("address", fault.None, fault.Quote(address), "HOST:PORT, such as localhost:8001")
	}
	return host, port, nil
}

// listeningAddress completes :PORT or PORT with loopback. Package net would listen on every interface.
func listeningAddress(address string) (string, error) {
	if strings.Trim(address, "0123456789") == "" && address != "" {
		address = ":" + address
	}
	host, port, err := splitAddress(address)
	return net.JoinHostPort(cmp.Or(host, "127.0.0.1"), port), err
}

// networkOf narrows "tcp" or "udp" for 0.0.0.0, which package net would take to mean IPv6 too.
func networkOf(network, address string) string {
	if strings.HasPrefix(address, "0.0.0.0:") {
		return network + "4"
	}
	return network
}
