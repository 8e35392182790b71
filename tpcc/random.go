package tpcc

import "math/rand/v2"

// The constants C of NURand (§2.1.6). The two for last names must differ by
// 65 to 119, and by neither 96 nor 112.
const (
	lastNameOffsetAtLoad = 157
	lastNameOffsetAtRun  = 223
	customerOffset       = 259
	itemOffset           = 7911
)

// random draws the specification's distributions.
type random struct{ *rand.Rand }

func newRandom(seed, stream uint64) random { return random{rand.New(rand.NewPCG(seed, stream))} }

// between is uniform over low to high, both included.
func (r random) between(low, high int) int { return low + r.IntN(high-low+1) }

func (r random) percent(chance int) bool { return r.IntN(100) < chance }

func (r random) nonUniform(a, offset, low, high int) int {
	return ((r.between(0, a)|r.between(low, high))+offset)%(high-low+1) + low
}

func (r random) customerID() int { return r.nonUniform(1023, customerOffset, 1, customersPerDistrict) }

func (r random) itemID() int { return r.nonUniform(8191, itemOffset, 1, itemCount) }

func (r random) districtID() int { return r.between(1, districtsPerWarehouse) }

func (r random) lastName(offset int) string { return lastName(r.nonUniform(255, offset, 0, 999)) }

// lastName spells a number below 1,000 in the syllables of §4.3.2.3.
func lastName(number int) string {
	syllables := [...]string{"BAR", "OUGHT", "ABLE", "PRI", "PRES", "ESE", "ANTI", "CALLY", "ATION", "EING"}
	return syllables[number/100] + syllables[number/10%10] + syllables[number%10]
}

func (r random) draw(alphabet string, length int) string {
	text := make([]byte, length)
	for i := range text {
		text[i] = alphabet[r.IntN(len(alphabet))]
	}
	return string(text)
}

func (r random) text(shortest, longest int) string {
	return r.draw("abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789", r.between(shortest, longest))
}

func (r random) digits(length int) string { return r.draw("0123456789", length) }

// brandMark is in a tenth of the descriptions of items and of stock (§4.3.3.1).
const brandMark = "ORIGINAL"

func (r random) description() string {
	text := r.text(26, 50)
	if !r.percent(10) {
		return text
	}
	at := r.between(0, len(text)-len(brandMark))
	return text[:at] + brandMark + text[at+len(brandMark):]
}

type address struct{ street1, street2, city, state, zip string }

func (r random) address() address {
	return address{
		street1: r.text(10, 20), street2: r.text(10, 20), city: r.text(10, 20),
		state: r.draw("ABCDEFGHIJKLMNOPQRSTUVWXYZ", 2), zip: r.digits(4) + "11111",
	}
}
