package builtin

import (
	"math/big"
	"net/netip"
	"strings"

	"github.com/warpsql/warpsql/sqlfront/internal/types"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

func defineNetworks() {
	test := func(f func(a, b netip.Prefix) bool) Binary {
		return pure2(func(a, b datum) bool { return f(a.Network(), b.Network()) })
	}
	contains := test(func(a, b netip.Prefix) bool { return a.Bits() < b.Bits() && a.Contains(b.Addr()) })
	covers := test(func(a, b netip.Prefix) bool { return a.Bits() <= b.Bits() && a.Contains(b.Addr()) })
	operator(">>(inet, inet) bool", contains)
	operator(">>=(inet, inet) bool", covers)
	operator("<<(inet, inet) bool", swapped(contains))
	operator("<<=(inet, inet) bool", swapped(covers))
	operator("&&(inet, inet) bool", test(netip.Prefix.Overlaps))
	function("inet_same_family(inet, inet) bool", test(sameFamily))

	function("inet_merge(inet, inet) cidr", try2(mergeNetworks))
	function("host(inet) text", pure1(func(d datum) string { return d.Network().Addr().String() }))
	function("masklen(inet) int4", pure1(func(d datum) int { return d.Network().Bits() }))
	function("family(inet) int4", pure1(func(d datum) int { return map[bool]int{true: 4, false: 6}[d.Network().Addr().Is4()] }))
	function("abbrev(inet) text", pure1(func(d datum) string { return types.Inet.Format(nil, d) }))
	function("abbrev(cidr) text", pure1(abbreviate))
	function("network(inet) cidr", mapNetwork(netip.Prefix.Masked))
	function("broadcast(inet) inet", mapAddress(true, func(address, mask byte) byte { return address | ^mask }))
	function("netmask(inet) inet", mapAddress(false, func(_, mask byte) byte { return mask }))
	function("hostmask(inet) inet", mapAddress(false, func(_, mask byte) byte { return ^mask }))
	operator("~(inet) inet", mapAddress(true, func(address, _ byte) byte { return ^address }))
	overloads("set_masklen(T, int4) T", setMaskLength, "inet", "cidr")
	defineAddressArithmetic()
}

func sameFamily(a, b netip.Prefix) bool { return a.Addr().Is4() == b.Addr().Is4() }

// mergeNetworks returns the smallest network that holds both.
func mergeNetworks(a, b datum) (datum, error) {
	if !sameFamily(a.Network(), b.Network()) {
		return null, invalidParameter("cannot merge addresses from different families")
	}
	merged := netip.PrefixFrom(a.Network().Addr(), min(a.Network().Bits(), b.Network().Bits()))
	for !merged.Contains(b.Network().Addr()) {
		merged = netip.PrefixFrom(merged.Addr(), merged.Bits()-1)
	}
	return types.NewNetwork(merged.Masked()), nil
}

// abbreviate leaves out the octets of an IPv4 network that its mask does not reach.
func abbreviate(d datum) string {
	network := d.Network()
	address, mask, _ := strings.Cut(network.String(), "/")
	if network.Addr().Is4() {
		address = strings.Join(strings.Split(address, ".")[:max((network.Bits()+7)/8, 1)], ".")
	}
	return address + "/" + mask
}

func networkOf(address []byte, bits int) datum {
	parsed, _ := netip.AddrFromSlice(address)
	return types.NewNetwork(netip.PrefixFrom(parsed, bits))
}

// mapAddress combines each byte of an address with that of its mask.
func mapAddress(keepMask bool, f func(address, mask byte) byte) Unary {
	return pure1(func(d datum) datum {
		address, bits := d.Network().Addr().AsSlice(), d.Network().Bits()
		for i := range address {
			address[i] = f(address[i], ^(byte(0xff) >> max(bits-8*i, 0)))
		}
		if !keepMask {
			bits = 8 * len(address)
		}
		return networkOf(address, bits)
	})
}

func setMaskLength(call Call) Binary {
	return try2(func(d datum, bits int) (datum, error) {
		address := d.Network().Addr()
		if bits == -1 {
			bits = address.BitLen()
		}
		network := netip.PrefixFrom(address, bits)
		if !network.IsValid() {
			return null, invalidParameter("invalid mask length: %d", bits)
		}
		if call.Result.Is(types.CIDR) {
			network = network.Masked()
		}
		return types.NewNetwork(network), nil
	})
}

func addressNumber(d datum) *big.Int { return new(big.Int).SetBytes(d.Network().Addr().AsSlice()) }

func addressOutOfRange() error {
	return sqlerr.New(sqlerr.NumericValueOutOfRange, "result is out of range")
}

// withAddress returns the network of like's family with the given address and mask.
func withAddress(like datum, number *big.Int, bits int) (datum, error) {
	size := like.Network().Addr().BitLen()
	if number.Sign() < 0 || number.BitLen() > size {
		return null, addressOutOfRange()
	}
	return networkOf(number.FillBytes(make([]byte, size/8)), bits), nil
}

func defineAddressArithmetic() {
	type operation = func(result, a, b *big.Int) *big.Int
	move := func(f operation) Binary {
		return try2(func(d datum, distance int64) (datum, error) {
			return withAddress(d, f(new(big.Int), addressNumber(d), big.NewInt(distance)), d.Network().Bits())
		})
	}
	combine := func(verb string, f operation, finish func(a, b datum, number *big.Int) (datum, error)) Binary {
		return try2(func(a, b datum) (datum, error) {
			if !sameFamily(a.Network(), b.Network()) {
				return null, invalidParameter("cannot %s inet values of different sizes", verb)
			}
			return finish(a, b, f(new(big.Int), addressNumber(a), addressNumber(b)))
		})
	}
	asAddress := func(a, b datum, number *big.Int) (datum, error) {
		return withAddress(a, number, max(a.Network().Bits(), b.Network().Bits()))
	}
	operator("+(inet, int8) inet", move((*big.Int).Add))
	operator("+(int8, inet) inet", swapped(move((*big.Int).Add)))
	operator("-(inet, int8) inet", move((*big.Int).Sub))
	operator("&(inet, inet) inet", combine("AND", (*big.Int).And, asAddress))
	operator("|(inet, inet) inet", combine("OR", (*big.Int).Or, asAddress))
	operator("-(inet, inet) int8", combine("subtract", (*big.Int).Sub, func(_, _ datum, distance *big.Int) (datum, error) {
		if !distance.IsInt64() {
			return null, addressOutOfRange()
		}
		return types.NewInt(distance.Int64()), nil
	}))
}
