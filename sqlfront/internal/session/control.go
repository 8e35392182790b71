package session

import (
	"time"

	"github.com/sqlc-dev/oliphant/ast"

	"github.com/warpsql/warpsql/sqlfront/internal/catalog"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

// endsFailure reports whether a failed transaction accepts a statement.
func endsFailure(kind ast.TransactionStmtKind) bool {
	return kind == ast.TransactionStmtKind_TRANS_STMT_COMMIT || kind == ast.TransactionStmtKind_TRANS_STMT_ROLLBACK ||
		kind == ast.TransactionStmtKind_TRANS_STMT_ROLLBACK_TO
}

func (p *Portal) controlTransaction() error {
	s, statement := p.session, p.parsed.Tree.GetTransactionStmt()
	switch statement.Kind {
	case ast.TransactionStmtKind_TRANS_STMT_BEGIN:
		p.verb = "BEGIN"
		return s.beginBlock(statement.Options)
	case ast.TransactionStmtKind_TRANS_STMT_START:
		p.verb = "START TRANSACTION"
		return s.beginBlock(statement.Options)
	case ast.TransactionStmtKind_TRANS_STMT_COMMIT:
		return p.endBlock("COMMIT", statement.Chain)
	case ast.TransactionStmtKind_TRANS_STMT_ROLLBACK:
		return p.endBlock("ROLLBACK", statement.Chain)
	case ast.TransactionStmtKind_TRANS_STMT_SAVEPOINT:
		p.verb = "SAVEPOINT"
		return s.addSavepoint(statement.SavepointName)
	case ast.TransactionStmtKind_TRANS_STMT_RELEASE:
		p.verb = "RELEASE"
		return s.releaseSavepoint(statement.SavepointName)
	case ast.TransactionStmtKind_TRANS_STMT_ROLLBACK_TO:
		p.verb = "ROLLBACK"
		return s.rollBackToSavepoint(statement.SavepointName)
	}
	return sqlerr.Unsupported("two-phase commit")
}

func (s *Session) beginBlock(modes []*ast.Node) error {
	switch {
	case s.txn.state == explicit && s.dialect.IsMySQL():
		if err := s.commitOrRollBack(); err != nil {
			return err
		}
		s.ensureTransaction()
	case s.txn.state == explicit:
		s.warn(sqlerr.New(sqlerr.ActiveSQLTransaction, "there is already a transaction in progress"))
	}
	s.txn.state = explicit
	return s.setTransactionModes(modes, "")
}

func (p *Portal) endBlock(verb string, chain bool) error {
	s := p.session
	if s.txn.state == implicit {
		if chain {
			return outsideBlock(verb + " AND CHAIN")
		}
		s.warn(sqlerr.New(sqlerr.NoActiveSQLTransaction, "there is no transaction in progress"))
	}
	readOnly := s.txn.readOnly
	if p.verb = verb; verb == "ROLLBACK" || s.txn.state == failed {
		p.verb = "ROLLBACK"
		s.endTransaction(false)
	} else if err := s.commitOrRollBack(); err != nil {
		return err
	}
	if chain {
		s.ensureTransaction()
		s.txn.state, s.txn.readOnly = explicit, readOnly
	}
	return nil
}

// commitOrRollBack ends the transaction even if it cannot commit.
func (s *Session) commitOrRollBack() error {
	err := s.guard(s.commit)
	if err != nil {
		s.endTransaction(false)
	}
	return err
}

func (s *Session) ensureTransaction() {
	if s.txn.state == noTransaction {
		s.begin(time.Now())
	}
}

func (s *Session) addSavepoint(name string) error {
	if s.txn.state != explicit {
		return outsideBlock("SAVEPOINT")
	}
	if len(s.txn.savepoints) >= maxSavepoints {
		return tooMany("open savepoints", maxSavepoints)
	}
	s.store()
	s.txn.savepoints = append(s.txn.savepoints, savepoint{name, s.mark()})
	return nil
}

func (s *Session) findSavepoint(command, name string) (int, error) {
	if s.txn.state == implicit {
		return 0, outsideBlock(command)
	}
	for i := len(s.txn.savepoints) - 1; i >= 0; i-- {
		if s.txn.savepoints[i].name == name {
			return i, nil
		}
	}
	return 0, sqlerr.New(sqlerr.InvalidSavepointSpecification, "savepoint %q does not exist", name)
}

func (s *Session) releaseSavepoint(name string) error {
	i, err := s.findSavepoint("RELEASE SAVEPOINT", name)
	if err == nil {
		s.txn.readOnly = s.txn.savepoints[i].readOnly
		s.txn.savepoints = s.txn.savepoints[:i]
	}
	return err
}

func (s *Session) rollBackToSavepoint(name string) error {
	i, err := s.findSavepoint("ROLLBACK TO SAVEPOINT", name)
	if err == nil {
		s.txn.state, s.txn.savepoints = explicit, s.txn.savepoints[:i+1]
		s.rollBackTo(s.txn.savepoints[i].mark)
	}
	return err
}

func (p *Portal) setConstraints() error {
	s, statement := p.session, p.parsed.Tree.GetConstraintsSetStmt()
	if p.verb = "SET CONSTRAINTS"; !p.inBlock() {
		s.warn(outsideBlock(p.verb))
	}
	var names []catalog.Name
	for _, constraint := range statement.Constraints {
		names = append(names, nameOf(constraint.GetRangeVar()))
	}
	return s.statement(func() error { return s.txn.checks.SetConstraints(s.ctx(), hooks{s}, names, statement.Deferred) })
}

func nameOf(relation *ast.RangeVar) catalog.Name {
	return catalog.Name{Namespace: relation.Schemaname, Object: relation.Relname}
}
