package importer_test

import (
	"fmt"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/warpsql/warpsql/cmd/warpsql/internal/importer"
	"github.com/warpsql/warpsql/cmd/warpsql/internal/link"
)

const (
	header = "id,full_name,born,balance\n"
	clean  = header + "1,Zoë Lee,1990-03-04,1234.50\n2,\"Bob, Jr.\",1985-12-25,-7.25\n"
	loaded = "[[1 Zoë Lee 1990-03-04 1234.50] [2 Bob, Jr. 1985-12-25 -7.25]]"
)

func openPeople(t testing.TB) link.Link {
	database, err := link.Open(t.Context(), ":memory:")
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { database.Close() })
	query(t, database, "CREATE TABLE people (id int PRIMARY KEY, full_name text, born date, balance numeric(12,2))")
	return database
}

func query(t testing.TB, database link.Link, sql string) string {
	t.Helper()
	rows, err := link.Query(t.Context(), database, sql)
	if err != nil {
		t.Fatal(err)
	}
	return fmt.Sprint(rows)
}

func load(t *testing.T, database link.Link, file string, options importer.Options) (rows string, err error) {
	t.Helper()
	query(t, database, "DELETE FROM people")
	options.Table = "people"
	_, err = importer.Import(t.Context(), database, strings.NewReader(file), options)
	return query(t, database, "SELECT * FROM people ORDER BY id"), err
}

func encoded(t *testing.T, e encoding.Encoding, text string) string {
	bytes, err := e.NewEncoder().String(text)
	if err != nil {
		t.Fatal(err)
	}
	return bytes
}

func edited(pairs ...string) string { return strings.NewReplacer(pairs...).Replace(clean) }

func TestFilesAsPeopleSaveThemLoadLikeACleanOne(t *testing.T) {
	database := openPeople(t)
	semicolons := edited("Bob,", "Bob,", ",", ";")
	for name, test := range map[string]struct {
		file    string
		options importer.Options
	}{
		"clean":               {file: clean},
		"byte-order mark":     {file: "\xef\xbb\xbf" + clean},
		"UTF-16":              {file: encoded(t, unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), clean)},
		"UTF-16 unmarked":     {file: encoded(t, unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), clean)},
		"Windows-1252":        {encoded(t, charmap.Windows1252, clean), importer.Options{Encoding: "windows-1252"}},
		"decomposed accents":  {file: edited("ë", "e\u0308")},
		"CRLF":                {file: edited("\n", "\r\n")},
		"CR":                  {file: edited("\n", "\r")},
		"no final line end":   {file: strings.TrimSuffix(clean, "\n")},
		"blank lines":         {file: edited("\n", "\n\n  \n,,,\n")},
		"semicolons":          {file: semicolons},
		"tabs":                {file: edited("Bob,", "Bob,", ",", "\t")},
		"decimal commas":      {file: strings.NewReplacer("1234.50", "1.234,50", "-7.25", "-7,25").Replace(semicolons)},
		"accountants' signs":  {file: edited("1234.50", `"1,234.50"`, "-7.25", "(7.25)")},
		"title above":         {file: "Customers, by name\nsep=,\n\n" + clean},
		"header in capitals":  {file: edited(header, "ID, Full Name ,BORN,Balance\n")},
		"spaces":              {file: edited("Bob,", "Bob,", ",", " , ")},
		"trailing separator":  {file: edited("\n", ",\n")},
		"extra column":        {file: edited("balance\n", "balance,note\n", "\n", ",x\n")},
		"day first":           {file: edited("1990-03-04", "04.03.1990", "1985-12-25", "25.12.1985")},
		"month first":         {file: edited("1990-03-04", "3/4/1990", "1985-12-25", "12/25/1985")},
		"integers with point": {file: edited("\n1,", "\n1.0,")},
		"no header":           {edited(header, ""), importer.Options{NoHeader: true}},
	} {
		if rows, err := load(t, database, test.file, test.options); err != nil || rows != loaded {
			t.Errorf("%s: loaded %s, %v", name, rows, err)
		}
	}
}

func TestDoubtfulFilesLoadNothingAndNameTheCause(t *testing.T) {
	database := openPeople(t)
	for _, test := range []struct{ file, message string }{
		{"", "the file is empty"},
		{"PK\x03\x04", "save its table as CSV"},
		{encoded(t, charmap.Windows1252, clean), `line 2: the text is not UTF-8. If it should read "Zoë Lee", give --encoding windows-1252`},
		{"id;balance\n1;1.234\n", `line 2: "1.234" may be 1.234 or 1234: give --decimal point or --decimal comma`},
		{"id;balance\n1;1.5\n2;2,5\n", `line 3, column "balance": "2,5" does not agree with "1.5" on line 2`},
		{"id,born\n1,01/02/2024\n", `line 2: "01/02/2024" may be 2024-01-02 or 2024-02-01: give --date-order`},
		{"id,born\n1,01/02/24\n", "four digits"},
		{"id,born\n1,45000\n", "day count"},
		{"id,born\n1,2024-01-02 10:00\n", "time of day"},
		{"id,balance\n2.500,1.250\n", `line 2, column "id": "2.500" is not a number of type int4`},
		{"id;balance\n2,500;1\n", `line 2: "2,500" may be 2500 or 2.500: give --decimal`},
		{"id\n1.2E+11\n", "not a number of type int4"},
		{edited("-7.25", "n/a"), `line 3, column "balance": "n/a" is not a number`},
		{edited("-7.25", "-7,25"), "line 3: field 5"},
		{edited(",-7.25", ""), "line 3: 3 fields, where 4 are expected"},
		{edited(`Jr."`, "Jr."), "line 3: a quote is never closed"},
		{edited("born", "bron"), `line 1: the table has no column "bron"`},
		{edited("born", "ID"), `two fields name the column "id"`},
		{edited(header, ""), "--no-header"},
		{clean + clean, "line 4: the header occurs again"},
		{"full_name,id\nAnn,1\nTotal,2\n", "line 3: the last row looks like a row of totals"},
		{clean + "\n\n3,Eve,2001-02-30,0\n", "line 6"},
		{clean + "1,Eve,,\n", "(id)=(1)"},
	} {
		rows, err := load(t, database, test.file, importer.Options{})
		if err == nil || !strings.Contains(err.Error(), test.message) || rows != "[]" {
			t.Errorf("%q: loaded %s with error %v, want %s", test.file, rows, err, test.message)
		}
	}
}

func TestOptionsSettleWhatTheFileLeavesOpen(t *testing.T) {
	rows, err := load(t, openPeople(t), "id;born;balance;full_name;other\n1;01/02/2024;1.234;n/a;x\n",
		importer.Options{Decimal: "comma", DateOrder: "dmy", Null: "n/a"})
	if want := "[[1  2024-02-01 1234.00]]"; err != nil || rows != want {
		t.Errorf("loaded %s, %v; want %s", rows, err, want)
	}
}

func TestQuotesKeepTextAsItIs(t *testing.T) {
	database := openPeople(t)
	if _, err := load(t, database, "id,full_name\n1,\"\"\n2,\n3,\" a\\b\t\"\"c\"\"\r\nd \"\n", importer.Options{}); err != nil {
		t.Fatal(err)
	}
	got := query(t, database, "SELECT json_agg(full_name ORDER BY id) FROM people")
	if want := `[[["", null, " a\\b\t\"c\"\nd "]]]`; got != want {
		t.Errorf("loaded %s, want %s", got, want)
	}
}

// FuzzImport checks that any file loads as many rows as are reported, or none and says why.
func FuzzImport(f *testing.F) {
	for _, seed := range []string{clean, "\xff\xfei\x00d\x00\n\x001\x00", "Title\r\nID;Born;Balance\r\n1;31.01.2024;(1.234,5)\r\n"} {
		f.Add(seed, false)
	}
	f.Add(edited(header, ""), true)
	database := openPeople(f)
	f.Fuzz(func(t *testing.T, file string, noHeader bool) {
		query(t, database, "DELETE FROM people")
		report, err := importer.Import(t.Context(), database, strings.NewReader(file), importer.Options{Table: "people", NoHeader: noHeader})
		if stored := query(t, database, "SELECT count(*) FROM people"); stored != fmt.Sprintf("[[%d]]", report.Rows) {
			t.Errorf("%d rows are reported, with the error %v, and %s are stored", report.Rows, err, stored)
		}
		// COPY may refuse a value, but never the form of what the importer sends it.
		if err != nil && (strings.HasSuffix(err.Error(), "(SQLSTATE XX000)") || strings.Contains(err.Error(), "(SQLSTATE 22P04)\n")) {
			t.Error(err)
		}
	})
}
