package rows

const (
	slotBytes = 8
	minSlots  = 16
)

// index maps hashes to places, by linear probing. A lookup in a large one is a wait for memory: one
// here, where Go's map has two or three.
type index struct {
	// slots is at most three quarters full, and its length is a power of two.
	slots []slot
	count int
}

// slot is free if its hash is zero, which no entry's is.
type slot struct {
	hash uint32
	at   place
}

// home uses the hash's high bits, so that resizing moves the slots in order.
func (x *index) home(hash uint32) int { return int(uint64(hash) * uint64(len(x.slots)) >> 32) }

// distance is the number of steps from one slot to another, around the end if need be.
func (x *index) distance(from, to int) int { return (to - from) & (len(x.slots) - 1) }

func (x *index) after(i int) int { return (i + 1) & (len(x.slots) - 1) }

// seek returns the slot that has the hash, or else the free one where it belongs.
func (x *index) seek(hash uint32) int {
	i := x.home(hash)
	for x.slots[i].hash != hash && x.slots[i].hash != 0 {
		i = x.after(i)
	}
	return i
}

func (x *index) get(hash uint32) (at place, found bool) {
	if x.count == 0 {
		return at, false
	}
	s := x.slots[x.seek(hash)]
	return s.at, s.hash != 0
}

func (x *index) set(hash uint32, at place) {
	if 4*(x.count+1) > 3*len(x.slots) {
		x.resize(max(2*len(x.slots), minSlots))
	}
	s := &x.slots[x.seek(hash)]
	if s.hash == 0 {
		x.count++
	}
	*s = slot{hash, at}
}

// bytes is the memory that it takes, or will once it has grown for its entries.
func (x *index) bytes() int { return slotBytes * max(len(x.slots), x.count*8/3) }

func (x *index) resize(slots int) {
	old := x.slots
	x.slots = make([]slot, slots)
	for _, s := range old {
		if s.hash != 0 {
			x.slots[x.seek(s.hash)] = s
		}
	}
}

// remove closes the gap that it leaves with later slots, so that none is cut off from its home.
func (x *index) remove(hash uint32) (at place, found bool) {
	if at, found = x.get(hash); !found {
		return at, false
	}
	gap := x.seek(hash)
	for i := x.after(gap); x.slots[i].hash != 0; i = x.after(i) {
		if x.distance(x.home(x.slots[i].hash), i) >= x.distance(gap, i) {
			x.slots[gap], gap = x.slots[i], i
		}
	}
	x.slots[gap] = slot{}
	if x.count--; x.count < len(x.slots)/8 && len(x.slots) > minSlots {
		x.resize(len(x.slots) / 2)
	}
	return at, true
}
