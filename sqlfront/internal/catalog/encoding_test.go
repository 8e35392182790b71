package catalog

import (
	"fmt"
	"maps"
	"os"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

// format1 lists the stored fields of the first release. None may go, or change its
// name or type. A new one is added to the list, and is omitted when empty.
const format1 = "testdata/format1.txt"

func storedFields(t reflect.Type, fields map[string]bool) {
	for t.Kind() == reflect.Pointer || t.Kind() == reflect.Slice {
		t = t.Elem()
	}
	if t.Kind() != reflect.Struct {
		return
	}
	for field := range t.Fields() {
		if field.Tag.Get("json") != "-" {
			fields[strings.ReplaceAll(fmt.Sprintf("%s.%s %s", t.Name(), field.Name, field.Type), "catalog.", "")] = true
			storedFields(field.Type, fields)
		}
	}
}

func TestStoredFieldsAreThoseOfTheFormat(t *testing.T) {
	listed, err := os.ReadFile(format1)
	must(t, err)
	fields := map[string]bool{}
	storedFields(reflect.TypeFor[stored](), fields)
	for line := range strings.Lines(string(listed)) {
		if line = strings.TrimSpace(line); !fields[line] {
			t.Errorf("the stored field is gone: %s", line)
		}
		delete(fields, line)
	}
	for _, field := range slices.Sorted(maps.Keys(fields)) {
		t.Errorf("%s lacks the field: %s", format1, field)
	}
}

func TestStoredConstantsKeepTheirNumbers(t *testing.T) {
	got := fmt.Sprintf("%d", []any{
		[]Kind{KindTable, KindView, KindSequence, KindComposite}, []OnCommit{DeleteRows, DropTable},
		[]Identity{IdentityByDefault, IdentityAlways}, []IndexConstraint{PrimaryKeyConstraint, UniqueConstraint},
		[]Action{Restrict, Cascade, SetNull, SetDefault},
		[]Privilege{Insert, Select, Update, Delete, Truncate, References, Trigger, Execute, Usage, Create, Temporary, Connect},
	})
	if want := "[[0 1 2 4] [1 2] [1 2] [1 2] [1 2 3 4] [1 2 4 8 16 32 64 128 256 512 1024 2048]]"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestALaterReleasesFieldIsRefused(t *testing.T) {
	r, _ := twoProcesses(t)
	_, err := r.decode(t.Context(), FirstUserID, `{"Namespace":{"ID":16384,"Name":"s","Sealed":true}}`)
	if sqlerr.CodeOf(err) != sqlerr.DataCorrupted {
		t.Errorf("got %v, want the descriptor refused", err)
	}
}
