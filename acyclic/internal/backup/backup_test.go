package backup

import (
	"bytes"
	"errors"
	"slices"
	"testing"
	"time"

	"github.com/warpsql/warpsql/kv"
)

func sample() ([]byte, Info) {
	e := NewEncoder(time.Unix(1e9, 0))
	for schema := range kv.SchemaID(3) {
		e.Schema(schema, 7)
		for i := range int64(schema) {
			e.Record(kv.Key{}.AppendInt(i, kv.Order{}), kv.NewRecord(kv.String("text")))
		}
	}
	e.End()
	return e.Take(), e.Info()
}

func TestEveryCutAndEveryFlippedBitIsRefused(t *testing.T) {
	whole, want := sample()
	if got, err := Decode(bytes.NewReader(whole), Discard{}); err != nil || got != want || got.Records != 3 {
		t.Fatalf("got %+v, %v; want %+v", got, err, want)
	}
	refused := func(what string, at int, data []byte) {
		if _, err := Decode(bytes.NewReader(data), Discard{}); !errors.Is(err, ErrBad) {
			t.Errorf("%s at byte %d: got %v", what, at, err)
		}
	}
	for at := range whole {
		refused("a cut", at, whole[:at])
		for bit := range 8 {
			flipped := slices.Clone(whole)
			flipped[at] ^= 1 << bit
			refused("a flipped bit", at, flipped)
		}
	}
	refused("an addition", len(whole), append(whole, 0))
}

// The fuzzer cannot guess checksums, so it supplies the body of a piece that is sealed properly.
func FuzzDecode(f *testing.F) {
	f.Add(byte(pieceRecords), []byte{1, 'k', 3, 1, 0, 0})
	f.Add(byte(pieceSchema), []byte{1, 2})
	f.Fuzz(func(t *testing.T, kind byte, body []byte) {
		e := NewEncoder(time.Unix(0, 0))
		e.Schema(1, 0)
		e.piece(kind, body)
		e.End()
		for _, data := range [][]byte{body, e.Take()} {
			if _, err := Decode(bytes.NewReader(data), Discard{}); err != nil && !errors.Is(err, ErrBad) {
				t.Fatal(err)
			}
		}
	})
}
