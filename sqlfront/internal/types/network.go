package types

import (
	"net/netip"
	"strconv"
	"strings"

	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

// NewNetwork returns an inet or a cidr. The address keeps its host bits.
func NewNetwork(network netip.Prefix) Datum {
	return NewBytes(append(network.Addr().AsSlice(), byte(network.Bits())))
}

// Network returns an inet's or a cidr's value.
func (d Datum) Network() netip.Prefix {
	data := d.Bytes()
	address, _ := netip.AddrFromSlice(data[:len(data)-1])
	return netip.PrefixFrom(address, int(data[len(data)-1]))
}

func (t *Type) parseNetwork(text string) (Datum, error) {
	host, mask, hasMask := strings.Cut(text, "/")
	octets := strings.Count(host, ".") + 1
	isV4 := !strings.Contains(host, ":")
	if isV4 && octets < 4 && (hasMask || t.OID == oidCIDR) {
		host += strings.Repeat(".0", 4-octets)
	}
	address, err := netip.ParseAddr(host)
	if err != nil || address.Zone() != "" {
		return Null, t.invalidSyntax(text)
	}
	bits := address.BitLen()
	if hasMask {
		parsed, err := strconv.ParseUint(mask, 10, 8)
		if err != nil || int(parsed) > bits {
			return Null, t.invalidSyntax(text)
		}
		bits = int(parsed)
	} else if isV4 && t.OID == oidCIDR {
		bits = max(8*octets, classBits(address))
	}
	network := netip.PrefixFrom(address, bits)
	if t.OID == oidCIDR && network != network.Masked() {
		return Null, sqlerr.New(sqlerr.InvalidTextRepresentation, `invalid cidr value: "%s"`, text).
			WithDetail("Value has bits set to right of mask.")
	}
	return NewNetwork(network), nil
}

// classBits is the mask of an IPv4 address's historical class.
func classBits(address netip.Addr) int {
	switch first := address.As4()[0]; {
	case first >= 240:
		return 32
	case first >= 224 || first < 128:
		return 8
	case first >= 192:
		return 24
	}
	return 16
}

func (t *Type) appendNetwork(buffer []byte, network netip.Prefix) []byte {
	if network.IsSingleIP() && t.Underlying().OID != oidCIDR {
		return network.Addr().AppendTo(buffer)
	}
	return network.AppendTo(buffer)
}

// appendNetworkOrder appends bytes that sort by family, then by the network's
// bits with a shorter mask first, then by the whole address.
func appendNetworkOrder(buffer []byte, network netip.Prefix) []byte {
	address := network.Addr().AsSlice()
	buffer = append(buffer, byte(len(address)))
	for i := range network.Bits() {
		buffer = append(buffer, '0'+address[i/8]>>(7-i%8)&1)
	}
	return append(append(buffer, '/'), address...)
}

// The binary format starts with the family, the mask, whether it is a cidr, and the address's size.
const (
	networkHeaderSize = 4
	addressFamilyV4   = 2
	addressFamilyV6   = 3
)

func (t *Type) appendBinaryNetwork(buffer []byte, network netip.Prefix) []byte {
	family := byte(addressFamilyV6)
	if network.Addr().Is4() {
		family = addressFamilyV4
	}
	address := network.Addr().AsSlice()
	isCIDR := NewBool(t.Underlying().OID == oidCIDR).Int()
	return append(append(buffer, family, byte(network.Bits()), byte(isCIDR), byte(len(address))), address...)
}

func (t *Type) parseBinaryNetwork(data []byte) (Datum, error) {
	if len(data) < networkHeaderSize || int(data[3]) != len(data)-networkHeaderSize {
		return Null, t.invalidBinary()
	}
	address, _ := netip.AddrFromSlice(data[networkHeaderSize:])
	network := netip.PrefixFrom(address, int(data[1]))
	if !network.IsValid() || address.Is4() != (data[0] == addressFamilyV4) || t.OID == oidCIDR && network != network.Masked() {
		return Null, t.invalidBinary()
	}
	return NewNetwork(network), nil
}
