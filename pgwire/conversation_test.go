package pgwire_test

import (
	"fmt"
	"testing"
	"time"

	"github.com/jackc/pgx/v5/pgproto3"
)

// These conversations also hold with PostgreSQL: see the flag -oracle.

type (
	parse   = pgproto3.Parse
	bind    = pgproto3.Bind
	execute = pgproto3.Execute
)

var (
	sync              = &pgproto3.Sync{}
	flush             = &pgproto3.Flush{}
	describeStatement = &pgproto3.Describe{ObjectType: 'S'}
	describePortal    = &pgproto3.Describe{ObjectType: 'P'}
)

func texts(values ...string) (parameters [][]byte) {
	for _, value := range values {
		parameters = append(parameters, []byte(value))
	}
	return parameters
}

func withTable(t *testing.T) *peer {
	p := logIn(t, newDatabase(t))
	p.query("CREATE TABLE t (id int PRIMARY KEY, name text)").expect("CREATE TABLE; Ready I")
	return p
}

func (p *peer) expectCount(want int) {
	p.t.Helper()
	p.query("SELECT count(*) FROM t").expect(fmt.Sprintf("Columns [count:20/0]; Row ['%d']; SELECT 1; Ready I", want))
}

func TestSimpleQuery(t *testing.T) {
	p := withTable(t)
	p.query(" -- nothing").expect("EmptyQueryResponse; Ready I")
	p.query("SELECT").expect("Columns []; Row []; SELECT 1; Ready I")
	p.query("BEGIN; INSERT INTO t VALUES (1, '') RETURNING name").expect("BEGIN; Columns [name:25/0]; Row ['']; INSERT 0 1; Ready T")
	p.query("BEGIN").expect("WARNING 25001; BEGIN; Ready T")
	p.query("SELECT nothing").expect("ERROR 42703; Ready E")
	p.query("").expect("EmptyQueryResponse; Ready E")
	p.query("COMMIT").expect("ROLLBACK; Ready I")
	p.query("DROP TABLE IF EXISTS absent").expect("NOTICE 00000; DROP TABLE; Ready I")
	p.query("SET client_min_messages = warning; DROP TABLE IF EXISTS absent").expect("SET; DROP TABLE; Ready I")
	p.query("SELECT '\xff'").expect("ERROR 22021; Ready I")
}

func TestParameterTypesAreInferred(t *testing.T) {
	p := withTable(t)
	p.send(&parse{Query: "SELECT name FROM t WHERE id = ANY($1)"}, describeStatement, sync).
		expect("ParseComplete; Parameters [1007]; Columns [name:25/0]; Ready I")
	p.send(&parse{Query: "INSERT INTO t SELECT $1, $2"}, describeStatement, sync).
		expect("ParseComplete; Parameters [23 25]; NoData; Ready I")
	p.send(&parse{Query: "SELECT $1, $2 LIMIT $3", ParameterOIDs: []uint32{0, 701}}, describeStatement, sync).
		expect("ParseComplete; Parameters [25 701 20]; Columns [?column?:25/0 ?column?:701/0]; Ready I")
	p.send(&parse{Query: "SELECT $2::int"}, sync).expect("ERROR 42P18; Ready I")
	p.send(&parse{Query: "SELECT 1; SELECT 2"}, sync).expect("ERROR 42601; Ready I")
}

func TestFormats(t *testing.T) {
	p := withTable(t)
	tenPointZero := "\x00\x01\x00\x00\x00\x00\x00\x01\x00\x0a"
	p.send(&parse{Query: "SELECT $1::numeric AS a, $1::numeric AS b, $2::int2 AS c"},
		&bind{ParameterFormatCodes: []int16{1, 0}, Parameters: texts(tenPointZero, "7"), ResultFormatCodes: []int16{0, 1, 1}},
		describePortal, &execute{}, sync).
		expect(`ParseComplete; BindComplete; Columns [a:1700/0 b:1700/1 c:21/1]; ` +
			`Row ['10.0' '\x00\x01\x00\x00\x00\x00\x00\x01\x00\n' '\x00\a']; SELECT 1; Ready I`)

	p.send(&bind{Parameters: texts("1")}, sync).expect("ERROR 08P01; Ready I")
	p.send(&bind{Parameters: texts("1", "x")}, sync).expect("ERROR 22P02; Ready I")
	p.send(&bind{Parameters: texts("1", "2"), ParameterFormatCodes: []int16{7}}, sync).expect("ERROR 22023; Ready I")
	p.send(&bind{Parameters: texts("1", "2"), ResultFormatCodes: []int16{0, 0}}, sync).expect("ERROR 08P01; Ready I")
	p.send(&parse{Query: "SELECT $1::text"}, &bind{Parameters: texts("a\x00b")}, sync).expect("ParseComplete; ERROR 22021; Ready I")
}

func TestABindOfTheWrongLengthIsRefused(t *testing.T) {
	p := withTable(t)
	p.send(&parse{Query: "SELECT $1::text"}, sync).expect("ParseComplete; Ready I")
	whole, err := (&bind{ParameterFormatCodes: []int16{0}, Parameters: texts("ab"), ResultFormatCodes: []int16{0}}).Encode(nil)
	must(t, err)
	const header = 5
	for length := header; length <= len(whole)+1; length++ {
		message := append(whole[:len(whole):len(whole)], 0)[:length]
		message[header-1] = byte(length - 1)
		_, err := p.socket.Write(message)
		must(t, err)
		if length == len(whole) {
			p.send(sync).expect("BindComplete; Ready I")
		} else {
			p.send(sync).expect("ERROR 08P01; Ready I")
		}
	}
}

func TestAPipelineIsOneTransaction(t *testing.T) {
	p := withTable(t)
	insert := func(id string) *bind { return &bind{PreparedStatement: "insert", Parameters: texts(id)} }
	p.send(&parse{Name: "insert", Query: "INSERT INTO t VALUES ($1)"},
		insert("1"), &execute{}, insert("1"), &execute{}, insert("2"), &execute{}, sync).
		expect("ParseComplete; BindComplete; INSERT 0 1; BindComplete; ERROR 23505; Ready I")
	p.expectCount(0)

	p.send(insert("1"), &execute{}, flush).expect("BindComplete; INSERT 0 1")
	p.send(&parse{Query: "SELECT 1/(id-1) FROM t"}, &bind{}, &execute{}, flush).expect("ParseComplete; BindComplete; ERROR 22012")
	p.send(sync).expect("Ready I")
	p.expectCount(0)

	p.send(insert("1"), &execute{}, insert("2"), &execute{}, sync, insert("2"), &execute{}, sync).
		expect("BindComplete; INSERT 0 1; BindComplete; INSERT 0 1; Ready I; BindComplete; ERROR 23505; Ready I")
	p.expectCount(2)
}

func TestAHalfReadPortalSurvivesAnotherQuery(t *testing.T) {
	p := withTable(t)
	p.query("INSERT INTO t SELECT generate_series(1, 2500); BEGIN").expect("INSERT 0 2500; BEGIN; Ready T")
	p.send(&parse{Query: "SELECT id FROM t ORDER BY id"}, &bind{DestinationPortal: "half"}, &execute{Portal: "half", MaxRows: 1}, sync).
		expect("ParseComplete; BindComplete; Row ['1']; PortalSuspended; Ready T")
	p.query("DELETE FROM t").expect("DELETE 2500; Ready T")
	p.query("MOVE 2496 IN half").expect("MOVE 2496; Ready T")
	p.send(&execute{Portal: "half", MaxRows: 1}, &execute{Portal: "half"}, &execute{Portal: "half"}, sync).
		expect("Row ['2498']; PortalSuspended; Row ['2499']; Row ['2500']; SELECT 2; SELECT 0; Ready T")
	p.query("COMMIT").expect("COMMIT; Ready I")
	p.send(&execute{Portal: "half"}, sync).expect("ERROR 34000; Ready I")
}

func TestAWriteCompletesBeforeItsFirstRow(t *testing.T) {
	p := withTable(t)
	p.send(&parse{Query: "INSERT INTO t SELECT generate_series(1, 2000) RETURNING id"}, &bind{}, &execute{MaxRows: 1}, sync).
		expect("ParseComplete; BindComplete; Row ['1']; PortalSuspended; Ready I")
	p.expectCount(2000)
}

func TestFailedTransaction(t *testing.T) {
	p := withTable(t)
	p.send(&parse{Name: "one", Query: "SELECT 1"}, sync).expect("ParseComplete; Ready I")
	p.query("BEGIN").expect("BEGIN; Ready T")
	p.send(&bind{PreparedStatement: "absent"}, sync).expect("ERROR 26000; Ready E")
	p.send(&parse{Query: "SELECT 1"}, sync).expect("ERROR 25P02; Ready E")
	p.send(&bind{PreparedStatement: "one"}, sync).expect("ERROR 25P02; Ready E")
	p.send(&parse{Query: "ROLLBACK"}, &bind{}, &execute{}, sync).expect("ParseComplete; BindComplete; ROLLBACK; Ready I")
}

func TestStatementsShareTheirNamesWithSQL(t *testing.T) {
	p := withTable(t)
	p.send(&parse{Name: "s", Query: "SELECT $1::int AS n"}, &parse{Name: "s", Query: "SELECT 2"}, sync).
		expect("ParseComplete; ERROR 42P05; Ready I")
	p.send(&parse{Query: "EXECUTE s (4)"}, describeStatement, &bind{}, &execute{}, sync).
		expect("ParseComplete; Parameters []; Columns [n:23/0]; BindComplete; Row ['4']; SELECT 1; Ready I")
	p.query("DEALLOCATE s").expect("DEALLOCATE; Ready I")
	p.send(&pgproto3.Close{ObjectType: 'S', Name: "s"}, &pgproto3.Close{ObjectType: 'P', Name: "s"}, &bind{PreparedStatement: "s"}, sync).
		expect("CloseComplete; CloseComplete; ERROR 26000; Ready I")
	p.send(&parse{}, &bind{}, describePortal, &execute{}, sync).expect("ParseComplete; BindComplete; NoData; EmptyQueryResponse; Ready I")
}

func TestACursorTakesParameters(t *testing.T) {
	p := withTable(t)
	p.query("BEGIN").expect("BEGIN; Ready T")
	p.send(&parse{Query: "DECLARE c CURSOR FOR SELECT generate_series(1, $1::int) AS n"}, &bind{Parameters: texts("2")}, &execute{},
		&pgproto3.Describe{ObjectType: 'P', Name: "c"}, sync).
		expect("ParseComplete; BindComplete; DECLARE CURSOR; Columns [n:23/0]; Ready T")
	p.send(&parse{Query: "FETCH ALL FROM c"}, &bind{ResultFormatCodes: []int16{1}}, describePortal, &execute{}, sync).
		expect(`ParseComplete; BindComplete; Columns [n:23/1]; Row ['\x00\x00\x00\x01']; Row ['\x00\x00\x00\x02']; FETCH 2; Ready T`)
}

func TestAnEnumParameterFollowsItsType(t *testing.T) {
	p := withTable(t)
	p.query("CREATE TYPE mood AS ENUM ('sad')").expect("CREATE TYPE; Ready I")
	p.send(&parse{Name: "s", Query: "SELECT $1::mood, $2::regclass"}, sync).expect("ParseComplete; Ready I")
	p.query("ALTER TYPE mood ADD VALUE 'glad'").expect("ALTER TYPE; Ready I")
	p.send(&bind{PreparedStatement: "s", Parameters: texts("glad", "public.t")}, &execute{}, sync).
		expect("BindComplete; Row ['glad' 't']; SELECT 1; Ready I")
}

func TestCopy(t *testing.T) {
	p := withTable(t)
	data := func(text string) *pgproto3.CopyData { return &pgproto3.CopyData{Data: []byte(text)} }
	p.query("COPY t FROM STDIN").expect("CopyInResponse")
	p.send(data("1\to"), data("ne\n2\t"), flush, data("\\N\n"), &pgproto3.CopyDone{}).expect("COPY 2; Ready I")

	p.query("COPY t FROM STDIN").expect("CopyInResponse")
	p.send(data("3\tthree\n"), &pgproto3.CopyFail{Message: "no"}).expect("ERROR 57014; Ready I")

	p.send(&parse{Query: "COPY t FROM STDIN"}, &bind{}, &execute{}, sync).expect("ParseComplete; BindComplete; CopyInResponse")
	p.send(data("x\ty\n"), data("4\tfour\n"), &pgproto3.CopyDone{}, sync).expect("ERROR 22P02; Ready I")

	p.query("COPY t FROM STDIN").expect("CopyInResponse")
	p.send(data("5\t\\377\n"), &pgproto3.CopyDone{}).expect("ERROR 22021; Ready I")

	p.query("COPY t TO STDOUT (FORMAT csv)").expect("CopyOutResponse; CopyData 1,one; CopyData 2,; CopyDone; COPY 2; Ready I")
}

func TestNotifications(t *testing.T) {
	url := newDatabase(t)
	listener, sender := logIn(t, url), connect(t, url)
	listener.query("LISTEN news; NOTIFY news, 'own'").expect("LISTEN; NOTIFY; Notification news own; Ready I")

	run(t, sender, "BEGIN; NOTIFY news, 'undone'; ROLLBACK; NOTIFY other")
	run(t, sender, `BEGIN; CREATE TABLE t (n int); NOTIFY news, 'a'; SAVEPOINT s; NOTIFY news, 'undone'; ROLLBACK TO s;
		SELECT pg_notify('news', 'b'); NOTIFY news, 'a'; COMMIT`)
	listener.expect("Notification news a; Notification news b")

	listener.query("BEGIN").expect("BEGIN; Ready T")
	run(t, sender, "NOTIFY news, 'held'")
	listener.query("SET LOCAL lock_timeout = 0").expect("SET; Ready T")
	listener.query("COMMIT").expect("COMMIT; Notification news held; Ready I")

	listener.query("UNLISTEN *; LISTEN last").expect("UNLISTEN; LISTEN; Ready I")
	run(t, sender, "NOTIFY news, 'unheard'; NOTIFY last, 'word'")
	listener.expect("Notification last word")
}

func TestIdleInTransactionTimeout(t *testing.T) {
	url := newDatabase(t)
	idler, other := logIn(t, url), connect(t, url)
	run(t, other, "CREATE TABLE t (id int PRIMARY KEY)")
	idler.query("BEGIN; INSERT INTO t VALUES (1); SET idle_in_transaction_session_timeout = 20").
		expect("BEGIN; INSERT 0 1; SET; Ready T")
	run(t, other, "INSERT INTO t VALUES (1)")
	idler.expect("FATAL 25P03; end")
}

func TestAClientIsNotIdleBeforeItsSync(t *testing.T) {
	p := withTable(t)
	p.send(&parse{Query: "BEGIN"}, &bind{}, &execute{}, &parse{Query: "SET LOCAL idle_in_transaction_session_timeout = 1"}, &bind{}, &execute{}, flush).
		expect("ParseComplete; BindComplete; BEGIN; ParseComplete; BindComplete; SET")
	time.Sleep(50 * time.Millisecond)
	p.send(&parse{Query: "COMMIT"}, &bind{}, &execute{}, sync).expect("ParseComplete; BindComplete; COMMIT; Ready I")
}
