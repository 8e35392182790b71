package reservation

import (
	"testing"

	"github.com/warpsql/warpsql/acyclic/internal/wire"
	"github.com/warpsql/warpsql/kv"
)

func TestAnOwnerRemembersNothingOfTheKeysThatItHasReleased(t *testing.T) {
	table, hold := NewTable(), wire.Hold{Owner: wire.TxnID{Client: 1}, Key: wire.Key{Key: kv.Key("lock")}, Fields: kv.AllFields}
	for range 3 {
		if !table.TryAcquire(hold) {
			t.Fatal("a free key was refused")
		}
		table.Release(hold.Owner, hold.Key)
	}
	if kept := len(table.owners[hold.Owner].entries); kept != 0 || table.Len() != 0 {
		t.Errorf("the owner lists %d keys, and the table %d", kept, table.Len())
	}
}
