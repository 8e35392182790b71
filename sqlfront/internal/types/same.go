package types

// Same reports whether d and other are copies of one Datum. Equal values that
// were built apart need not be the same.
func (d Datum) Same(other Datum) bool { return d.pointer == other.pointer && d.word == other.word }
