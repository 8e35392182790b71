package session

import (
	"bytes"
	"log/slog"
	"os"
	"path/filepath"
	"reflect"
	"regexp"
	"runtime"
	"runtime/debug"
	"strings"
	"syscall"
	"testing"
	"unsafe"

	"github.com/warpsql/warpsql/sqlfront/internal/catalog"
	"github.com/warpsql/warpsql/sqlfront/internal/exec"
	"github.com/warpsql/warpsql/sqlfront/internal/plan"
	"github.com/warpsql/warpsql/sqlfront/internal/write"
)

// Sessions compile, explain and run one cached plan at the same time, so any store to it is a data race, even
// of the value that is already there. These tests put plans in read-only memory, where every store faults.

// freezer copies a plan, with the descriptions of its tables, into memory of its own.
type freezer struct {
	free   []byte
	copies map[any]reflect.Value
}

// freeze returns a deep copy of a statement that cannot be written to.
func freeze(t *testing.T, statement *plan.Statement) *plan.Statement {
	memory, err := syscall.Mmap(-1, 0, 4<<20, syscall.PROT_READ|syscall.PROT_WRITE, syscall.MAP_ANON|syscall.MAP_PRIVATE)
	must(t, err)
	t.Cleanup(func() {
		// The collector does not see the copy's pointers to types and functions.
		runtime.KeepAlive(statement)
		must(t, syscall.Munmap(memory))
	})
	frozen := statement
	(&freezer{free: memory, copies: map[any]reflect.Value{}}).move(reflect.ValueOf(&frozen).Elem())
	must(t, syscall.Mprotect(memory, syscall.PROT_READ))
	return frozen
}

func (f *freezer) allocate(size uintptr) unsafe.Pointer {
	start := unsafe.Pointer(&f.free[0])
	f.free = f.free[size&^7+8:]
	return start
}

func isFrozenType(t reflect.Type) bool {
	return t.PkgPath() == reflect.TypeFor[plan.Statement]().PkgPath() || t.PkgPath() == reflect.TypeFor[catalog.Table]().PkgPath()
}

// move makes a value point to copies of what it points to.
func (f *freezer) move(v reflect.Value) {
	switch t := v.Type(); {
	case t.Kind() == reflect.Struct && isFrozenType(t):
		for i := range t.NumField() {
			// NewAt reaches unexported fields too.
			f.move(reflect.NewAt(t.Field(i).Type, v.Field(i).Addr().UnsafePointer()).Elem())
		}
	case t.Kind() == reflect.Pointer:
		v.Set(f.moved(v))
	case t.Kind() == reflect.Interface && v.Elem().Kind() == reflect.Pointer:
		v.Set(f.moved(v.Elem()))
	case t.Kind() == reflect.Slice && v.Cap() > 0:
		// The spare capacity is kept, as an append would write to it.
		items := reflect.SliceAt(t.Elem(), f.allocate(t.Elem().Size()*uintptr(v.Cap())), v.Cap()).Slice(0, v.Len())
		reflect.Copy(items, v)
		for i := range items.Len() {
			f.move(items.Index(i))
		}
		v.Set(items)
	}
}

func (f *freezer) moved(pointer reflect.Value) reflect.Value {
	t := pointer.Type().Elem()
	if pointer.IsNil() || !isFrozenType(t) {
		return pointer
	}
	copied, done := f.copies[pointer.Interface()]
	if !done {
		copied = reflect.NewAt(t, f.allocate(t.Size()))
		f.copies[pointer.Interface()] = copied
		copied.Elem().Set(pointer.Elem())
		f.move(copied.Elem())
	}
	return copied
}

func TestAFrozenPlanFaultsOnAStoreThatChangesNothing(t *testing.T) {
	defer debug.SetPanicOnFault(debug.SetPanicOnFault(true))
	frozen := freeze(t, &plan.Statement{Root: &plan.Filter{Input: &plan.Sort{Input: plan.SingleRow(), Keys: []plan.SortKey{{}}}}})
	defer func() {
		if _, faulted := recover().(interface{ Addr() uintptr }); !faulted {
			t.Error("rewriting a frozen plan did not fault")
		}
	}()
	plan.RewriteTree(*frozen.Root.Inputs()[0], func(e plan.Expr) plan.Expr { return e })
}

// scriptStatement matches a statement of a script, unless a client's name begins it.
var scriptStatement = regexp.MustCompile(`(?ms)^[A-Z(].*?;$`)

func TestCompilingAndRunningLeaveAPlanUnwritten(t *testing.T) {
	for _, folder := range []string{"plans", "queries", "writes"} {
		t.Run(folder, func(t *testing.T) {
			paths, err := filepath.Glob(filepath.Join("..", "..", "testdata", folder, "*.sql"))
			must(t, err)
			frozen := 0
			for _, path := range paths {
				frozen += runFrozen(t, path)
			}
			if frozen == 0 {
				t.Error("no statement had a plan")
			}
		})
	}
}

// runFrozen runs a script without checking its answers, and returns how many plans it froze.
func runFrozen(t *testing.T, path string) (frozen int) {
	defer debug.SetPanicOnFault(debug.SetPanicOnFault(true))
	script, err := os.ReadFile(path)
	must(t, err)
	var log bytes.Buffer
	u := connect(t, openEngine(t, openStore(t), EngineOptions{Logger: slog.New(slog.NewTextHandler(&log, nil))}))
	for _, sql := range scriptStatement.FindAllString(string(script), -1) {
		statement, err := u.Prepare(t.Context(), "", sql, nil)
		if err != nil || statement.parsed.query == nil {
			if !strings.HasPrefix(sql, "COPY") {
				u.answer(sql)
			}
			continue
		}
		cached := (*statement.parsed.plans.Load())[0]
		original := *cached
		cached.statement = freeze(t, cached.statement)
		cached.program, err = exec.Compile(cached.statement, write.Compile)
		must(t, err)
		exec.Explain(cached.statement, exec.ExplainOptions{})
		if portal, err := u.Execute(t.Context(), statement, nil); err == nil {
			for portal.Next() {
			}
		}
		*cached = original
		if frozen++; strings.Contains(log.String(), "invalid memory address") {
			t.Fatalf("%s: %s\n%s", path, sql, &log)
		}
	}
	return frozen
}
