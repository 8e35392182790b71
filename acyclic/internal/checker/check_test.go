package checker

import (
	"errors"
	"testing"
)

func appends(lists ...string) (writes []Append) {
	for _, list := range lists {
		writes = append(writes, Append{List: list})
	}
	return writes
}

func saw(list string, ids ...ID) Read { return Read{List: list, Seen: ids} }

func scanned(items ...string) []Scan { return []Scan{{Start: "a", End: "z", Seen: items}} }

func TestCheck(t *testing.T) {
	cases := map[string]struct {
		txns  []Txn
		final Txn
		want  Property
	}{
		"a serial history": {
			txns: []Txn{
				{Outcome: Committed, Appends: appends("x"), Inserts: []string{"i"}},
				{Outcome: Unknown, Reads: []Read{saw("x", 0)}, Scans: scanned("i"), Appends: appends("x"), Deletes: []string{"i"}},
				{Outcome: Unknown, Appends: appends("x"), Inserts: []string{"j"}},
				{Outcome: Aborted, Scans: scanned(), Reads: []Read{saw("x", 0, 1)}},
			},
			final: Txn{Reads: []Read{saw("x", 0, 1)}, Scans: scanned()},
		},
		"a transaction hangs": {txns: []Txn{{}}, want: Termination},
		"a commit is lost": {
			txns:  []Txn{{Outcome: Committed, Appends: appends("x")}},
			final: Txn{Reads: []Read{saw("x")}}, want: Durability,
		},
		"a read is taken back": {
			txns:  []Txn{{Outcome: Unknown, Appends: appends("x")}, {Outcome: Committed, Reads: []Read{saw("x", 0)}}},
			final: Txn{Reads: []Read{saw("x")}}, want: Durability,
		},
		"an item is lost": {
			txns:  []Txn{{Outcome: Committed, Inserts: []string{"i"}}},
			final: Txn{Scans: scanned()}, want: Durability,
		},
		"half a transaction": {
			txns:  []Txn{{Outcome: Unknown, Appends: appends("x", "y")}},
			final: Txn{Reads: []Read{saw("x", 0), saw("y")}}, want: Atomicity,
		},
		"an abort takes effect": {
			txns:  []Txn{{Outcome: Aborted, Appends: appends("x")}},
			final: Txn{Reads: []Read{saw("x", 0)}}, want: Atomicity,
		},
		"a commit applies twice": {
			txns:  []Txn{{Outcome: Committed, Appends: appends("x")}},
			final: Txn{Reads: []Read{saw("x", 0, 0)}}, want: Integrity,
		},
		"a sum passes its bound": {
			txns:  []Txn{{Outcome: Committed, Appends: []Append{{"x", 1}}}},
			final: Txn{Reads: []Read{{"x", []ID{0}, 1}}}, want: Integrity,
		},
		"a stale read": {
			txns:  []Txn{{Outcome: Committed, Ended: 1, Appends: appends("x")}, {Outcome: Committed, Client: 1, Fresh: true, Began: 2, Reads: []Read{saw("x")}}},
			final: Txn{Reads: []Read{saw("x", 0)}}, want: Freshness,
		},
		"writes in two orders": {
			txns:  []Txn{{Outcome: Committed, Appends: appends("x", "y")}, {Outcome: Committed, Appends: appends("x", "y")}},
			final: Txn{Reads: []Read{saw("x", 0, 1), saw("y", 1, 0)}}, want: Serializability,
		},
		"write skew": {
			txns: []Txn{
				{Outcome: Committed, Reads: []Read{saw("x")}, Appends: appends("y")},
				{Outcome: Committed, Reads: []Read{saw("y")}, Appends: appends("x")},
			},
			final: Txn{Reads: []Read{saw("x", 1), saw("y", 0)}}, want: Serializability,
		},
		"a phantom": {
			txns: []Txn{
				{Outcome: Committed, Scans: scanned(), Inserts: []string{"i"}},
				{Outcome: Committed, Scans: scanned(), Inserts: []string{"j"}},
			},
			final: Txn{Scans: scanned("i", "j")}, want: Serializability,
		},
		"an aborted reader misses an item during its life": {
			txns: []Txn{
				{Outcome: Committed, Appends: appends("x"), Inserts: []string{"i"}},
				{Outcome: Committed, Appends: appends("x"), Scans: scanned("i"), Deletes: []string{"i"}},
				{Outcome: Aborted, Reads: []Read{saw("x", 0)}, Scans: scanned()},
			},
			final: Txn{Reads: []Read{saw("x", 0, 1)}, Scans: scanned()}, want: Serializability,
		},
	}
	for name, test := range cases {
		var got Property
		err := Check(History{Txns: test.txns, Final: test.final})
		if found, ok := errors.AsType[*Violation](err); ok {
			got = found.Property
		}
		if got != test.want {
			t.Errorf("%s: got %v, want a violation of %q", name, err, test.want)
		}
	}
}
