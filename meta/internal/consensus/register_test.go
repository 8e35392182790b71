package consensus

import (
	"bytes"
	"errors"
	"io"
	"slices"
	"testing"

	"github.com/hashicorp/raft"
)

func TestRegisterAdmitsOneValuePerNumber(t *testing.T) {
	var adopted []string
	note := func(value []byte) { adopted = append(adopted, string(value)) }
	apply := func(r *register, number uint64, value string) error {
		err, _ := r.Apply(&raft.Log{Data: newEntry(number, []byte(value))}).(error)
		return err
	}
	original, restored := &register{adopted: note}, &register{adopted: note}
	if err := errors.Join(apply(original, 7, "first"), apply(original, 8, "second")); err != nil {
		t.Fatal(err)
	}
	if err := restored.Restore(io.NopCloser(bytes.NewReader(original.entry))); err != nil {
		t.Fatal(err)
	}
	for _, number := range []uint64{8, 10} {
		if err := apply(restored, number, "rival"); !errors.Is(err, errSuperseded) {
			t.Errorf("a rival numbered %d got %v", number, err)
		}
	}
	if want := []string{"first", "second", "second"}; !slices.Equal(adopted, want) {
		t.Errorf("adopted %q, want %q", adopted, want)
	}
}
