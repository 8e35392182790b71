package session

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/sqlc-dev/oliphant/ast"

	"github.com/warpsql/warpsql/sqlfront/internal/ddl"
	"github.com/warpsql/warpsql/sqlfront/internal/settings"
	"github.com/warpsql/warpsql/sqlfront/internal/syntax"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

// transactionReadOnly is the one setting that lives in the transaction.
const transactionReadOnly = "transaction_read_only"

// startWith applies the settings that a client gave as it connected.
func (s *Session) startWith(given map[string]string) error {
	for _, name := range slices.Sorted(maps.Keys(given)) {
		if err := s.checkIdentity(name, given[name]); err != nil {
			return err
		}
		values, err := s.initial.With(name, given[name])
		if err != nil {
			return err
		}
		s.initial = values
	}
	s.useSettings(s.initial, s.initial)
	return nil
}

func (s *Session) useSettings(lasting, current *settings.Values) {
	if s.lasting = lasting; current == s.current {
		return
	}
	s.current = current
	s.activity.settings.Store(current)
	s.functions.Location, s.functions.IntervalStyle, s.functions.EscapeBytea = current.Location, current.IntervalStyle, current.EscapeBytea
	s.resolver.SetRole(s.roles[current.Role])
	s.resolver.SetSearchPath(current.SearchPath)
	s.resolver.SetLockTimeout(current.LockTimeout)
	s.resolver.SetReplica(current.Replica)
}

func (s *Session) setting(name string) (string, bool) {
	if strings.EqualFold(name, transactionReadOnly) {
		return settings.FormatBool(s.txn.readOnly), true
	}
	return s.current.Get(name)
}

// setSetting changes a setting, until the transaction ends if local.
func (s *Session) setSetting(name, value string, local bool) error {
	if strings.EqualFold(name, transactionReadOnly) {
		return s.setReadOnly(value)
	}
	if err := s.checkIdentity(name, value); err != nil {
		return err
	}
	current, err := s.current.With(name, value)
	if err != nil {
		return err
	}
	lasting := s.lasting
	switch _, known := lasting.Get(name); {
	case !local && lasting == s.current:
		lasting = current
	case !local:
		lasting, err = lasting.With(name, value)
	case !known:
		// A custom setting stays defined, and empty, after its transaction.
		lasting, err = lasting.With(name, "")
	}
	if err == nil {
		s.useSettings(lasting, current)
	}
	return err
}

func (s *Session) setReadOnly(value string) error {
	readOnly, err := settings.ParseBool(transactionReadOnly, value)
	if err != nil {
		return err
	}
	if s.txn.readOnly && !readOnly && s.txn.store != nil {
		return sqlerr.New(sqlerr.ActiveSQLTransaction, "transaction read-write mode must be set before any query")
	}
	s.txn.readOnly = readOnly
	return nil
}

// setTransactionModes applies the modes of BEGIN or SET TRANSACTION, or with the
// prefix "default_", those of SET SESSION CHARACTERISTICS. Every isolation level
// runs as serializable, and every read-only transaction is safe at once, so only
// READ ONLY and READ WRITE change anything.
func (s *Session) setTransactionModes(modes []*ast.Node, prefix string) error {
	for _, node := range modes {
		if mode := node.GetDefElem(); mode.Defname == transactionReadOnly {
			if err := s.setSetting(prefix+transactionReadOnly, constantText(mode.Arg), false); err != nil {
				return err
			}
		}
	}
	return nil
}

func (p *Portal) set() error {
	s, statement := p.session, p.parsed.Tree.GetVariableSetStmt()
	if p.verb = "SET"; statement.IsLocal && !p.inBlock() {
		s.warn(outsideBlock("SET LOCAL"))
	}
	switch statement.Kind {
	case ast.VariableSetKind_VAR_SET_MULTI:
		return p.setTransaction(statement)
	case ast.VariableSetKind_VAR_RESET_ALL:
		p.verb = "RESET"
		return s.resetAll()
	case ast.VariableSetKind_VAR_RESET:
		p.verb = "RESET"
	}
	if statement.Name == "session_authorization" {
		if err := s.setSetting("role", settings.NoRole, statement.IsLocal); err != nil {
			return err
		}
	}
	value, err := s.valueToSet(statement)
	if err != nil {
		return err
	}
	return s.setSetting(statement.Name, value, statement.IsLocal)
}

// resetAll leaves the role alone: RESET ALL must not give privileges back.
func (s *Session) resetAll() error {
	reset := s.lasting.ResetTo(s.initial)
	lasting, err := reset.With("role", s.lasting.Role)
	if err != nil {
		return err
	}
	current, err := reset.With("role", s.current.Role)
	if err == nil {
		s.useSettings(lasting, current)
	}
	return err
}

func (p *Portal) setTransaction(statement *ast.VariableSetStmt) error {
	switch statement.Name {
	case "TRANSACTION":
		if !p.inBlock() {
			p.session.warn(outsideBlock("SET TRANSACTION"))
		}
		return p.session.setTransactionModes(statement.Args, "")
	case "SESSION CHARACTERISTICS":
		return p.session.setTransactionModes(statement.Args, "default_")
	}
	return sqlerr.Unsupported("SET %s", statement.Name)
}

func (s *Session) valueToSet(statement *ast.VariableSetStmt) (string, error) {
	switch statement.Kind {
	case ast.VariableSetKind_VAR_SET_DEFAULT, ast.VariableSetKind_VAR_RESET:
		value, _ := s.initial.Get(statement.Name)
		return value, nil
	case ast.VariableSetKind_VAR_SET_CURRENT:
		value, _ := s.setting(statement.Name)
		return value, nil
	}
	isList, ofNames := settings.IsList(statement.Name)
	if len(statement.Args) > 1 && !isList {
		return "", sqlerr.New(sqlerr.InvalidParameterValue, "SET %s takes only one argument", statement.Name)
	}
	values := make([]string, len(statement.Args))
	for i, argument := range statement.Args {
		switch cast := argument.GetTypeCast(); {
		case argument.GetParamRef() != nil:
			return "", sqlerr.New(sqlerr.SyntaxError, "SET takes no parameters").WithHint("Use set_config().")
		case cast != nil:
			values[i] = "INTERVAL " + syntax.QuoteLiteral(constantText(cast.Arg))
		case ofNames:
			values[i] = syntax.QuoteIdentifier(constantText(argument))
		default:
			values[i] = constantText(argument)
		}
	}
	return strings.Join(values, ", "), nil
}

// constantText returns the text of a constant, or of the value of an option.
func constantText(node *ast.Node) string {
	constant := node.GetAConst()
	switch {
	case constant.GetIval() != nil || node.GetInteger() != nil:
		return strconv.Itoa(int(constant.GetIval().GetIval() + node.GetInteger().GetIval()))
	case constant.GetBoolval() != nil || node.GetBoolean() != nil:
		return strconv.FormatBool(constant.GetBoolval().GetBoolval() || node.GetBoolean().GetBoolval())
	}
	return constant.GetSval().GetSval() + constant.GetFval().GetFval() + node.GetString_().GetSval() + node.GetFloat().GetFval()
}

func showShape(name string) *shape {
	if name == "all" {
		return textShape("name", "setting", "description")
	}
	return textShape(settings.Name(name))
}

func (p *Portal) show() error {
	s, name := p.session, p.parsed.Tree.GetVariableShowStmt().Name
	p.verb, p.shape = "SHOW", showShape(name)
	if name == "all" {
		for _, row := range (hooks{s}).AllSettings() {
			p.rows.addText(row.Name, row.Value, row.Description)
		}
		return nil
	}
	value, found := s.setting(name)
	if !found {
		return settings.Unrecognized(name)
	}
	p.rows.addText(value)
	return nil
}

func (p *Portal) discard() error {
	s := p.session
	switch p.parsed.Tree.GetDiscardStmt().Target {
	case ast.DiscardMode_DISCARD_PLANS:
		p.verb = "DISCARD PLANS" // plans belong to the engine, and are checked at each use
		return nil
	case ast.DiscardMode_DISCARD_SEQUENCES:
		p.verb = "DISCARD SEQUENCES"
		s.resolver.DiscardSequences()
		return nil
	case ast.DiscardMode_DISCARD_TEMP:
		p.verb = "DISCARD TEMP"
	default:
		p.verb = "DISCARD ALL"
		if err := p.checkOutsideBlock(p.verb); err != nil {
			return err
		}
		s.portals.dropAll(nil)
		reset := s.lasting.ResetTo(s.initial)
		s.useSettings(reset, reset)
		s.prepared = nil
		s.txn.listens = append(s.txn.listens, listenAction{})
		s.advisory.releaseAllOfSession()
		s.resolver.DiscardSequences()
	}
	return s.statement(func() error { return ddl.DiscardTemporary(s.ctx(), s.resolver) })
}
