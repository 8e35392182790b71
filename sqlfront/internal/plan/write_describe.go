package plan

import (
	"strings"

	"github.com/warpsql/warpsql/sqlfront/internal/syntax"
)

// Describe implements Extension.
func (n *Insert) Describe(format func(Expr) string) (title string, details []string) {
	title = n.title("Insert")
	conflict := n.OnConflict
	if conflict == nil {
		return title, nil
	}
	details = []string{"Conflict Resolution: " + [...]string{"NOTHING", "UPDATE", "REPLACE"}[conflict.Action]}
	if len(conflict.Arbiters) > 0 {
		names := make([]string, len(conflict.Arbiters))
		for i, index := range conflict.Arbiters {
			names[i] = syntax.QuoteIdentifier(index.Name)
		}
		details = append(details, "Conflict Arbiter Indexes: "+strings.Join(names, ", "))
	}
	if conflict.Where != nil {
		details = append(details, "Conflict Filter: "+format(conflict.Where))
	}
	if conflict.Action == DoUpdate {
		details = append(details, conflict.describe(&n.Target, format)...)
	}
	return title, details
}

// Describe implements Extension.
func (n *Update) Describe(format func(Expr) string) (title string, details []string) {
	return n.title("Update"), n.describe(&n.Target, format)
}

// Describe implements Extension.
func (n *Delete) Describe(func(Expr) string) (title string, details []string) {
	return n.title("Delete"), nil
}

// Describe implements Extension.
func (n *Lock) Describe(func(Expr) string) (title string, details []string) {
	for _, locked := range n.Tables {
		details = append(details, "Reservation: "+syntax.QuoteIdentifier(locked.Table.Name)+", "+locked.String())
	}
	return "LockRows", details
}

// Describe implements Extension.
func (n *Feed) Describe(func(Expr) string) (title string, details []string) { return "Copy", nil }

// String returns the claim as EXPLAIN shows it.
func (c Claim) String() string {
	mode := "exclusive"
	if c.Shared {
		mode = "shared"
	} else if c.Commuting {
		mode = "commuting"
	}
	switch {
	case c.NoWait:
		return mode + ", NOWAIT"
	case c.SkipLocked:
		return mode + ", SKIP LOCKED"
	}
	return mode
}

func (t *Target) title(verb string) string {
	title := verb + " on " + syntax.QuoteIdentifier(t.Table.Name)
	if t.Alias != "" && t.Alias != t.Table.Name {
		title += " " + syntax.QuoteIdentifier(t.Alias)
	}
	return title
}

func (a *Assignments) describe(t *Target, format func(Expr) string) (details []string) {
	for i, set := range a.Set {
		if set == nil {
			continue
		}
		assignment := syntax.QuoteIdentifier(t.Table.Columns[i].Name) + " = " + format(set)
		if obstacle, ok := a.Shape.Obstacles[i]; ok {
			details = append(details, "Does not commute: "+assignment+" ("+obstacle+")")
		} else {
			details = append(details, "Commutes: "+assignment)
		}
	}
	return append(details, "Reservation: "+a.Shape.Claim.String())
}
