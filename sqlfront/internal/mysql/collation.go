package mysql

import (
	"strings"
	"unicode/utf8"

	"github.com/pingcap/tidb/pkg/parser/charset"

	"github.com/warpsql/warpsql/sqlfront/internal/bind"
	"github.com/warpsql/warpsql/sqlfront/internal/types"
)

// All text is UTF-8, and MySQL's collations map onto the two that there are.
const (
	defaultCollation = "utf8mb4_0900_as_ci"
	binaryCollation  = "utf8mb4_bin"
)

// collationFor returns PostgreSQL's name for one of MySQL's collations.
func collationFor(name string) string {
	if name = strings.ToLower(name); name == charset.CollationBin || strings.HasSuffix(name, "_bin") || strings.HasSuffix(name, "_cs") {
		return "C"
	}
	return bind.CaseInsensitive
}

// charsetCollation returns the collation that a character set implies.
func charsetCollation(name string) string {
	if strings.EqualFold(name, charset.CharsetBin) {
		return binaryCollation
	}
	return defaultCollation
}

// storedCollation is what a table or a database keeps of its default collation.
func storedCollation(name string) string {
	if collationFor(name) == bind.CaseInsensitive {
		return ""
	}
	return binaryCollation
}

func collationOf(t *types.Type) string {
	switch {
	case t.Category != types.CategoryString:
		return ""
	case t.CaseInsensitive:
		return defaultCollation
	}
	return binaryCollation
}

func init() {
	defineTable("character_sets", "CHARACTER_SET_NAME DEFAULT_COLLATE_NAME DESCRIPTION MAXLEN#", func(l *listing) {
		l.add("utf8mb4", defaultCollation, "UTF-8 Unicode", utf8.UTFMax)
	})
	defineTable("collations", "COLLATION_NAME CHARACTER_SET_NAME ID# IS_DEFAULT IS_COMPILED SORTLEN# PAD_ATTRIBUTE", func(l *listing) {
		l.add(defaultCollation, "utf8mb4", 305, "Yes", "Yes", 0, "NO PAD")
		l.add(binaryCollation, "utf8mb4", 46, "", "Yes", 1, "NO PAD")
	})
	defineTable("collation_character_set_applicability", "COLLATION_NAME CHARACTER_SET_NAME", func(l *listing) {
		l.add(defaultCollation, "utf8mb4")
		l.add(binaryCollation, "utf8mb4")
	})
}
