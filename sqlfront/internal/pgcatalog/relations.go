package pgcatalog

import (
	"fmt"
	"slices"
	"strings"

	"github.com/warpsql/warpsql/sqlfront/internal/bind"
	"github.com/warpsql/warpsql/sqlfront/internal/catalog"
	"github.com/warpsql/warpsql/sqlfront/internal/types"
)

// The OIDs of the catalogs that pg_depend and pg_description refer to.
const (
	pgTypeID       catalog.ID = 1247
	pgClassID      catalog.ID = 1259
	pgDatabaseID   catalog.ID = 1262
	pgAttrdefID    catalog.ID = 2604
	pgConstraintID catalog.ID = 2606
	pgNamespaceID  catalog.ID = 2615
	pgRewriteID    catalog.ID = 2618
)

var builtinOwner = oid(catalog.PostgresRoleID)

var relationTables = []*table{
	{
		id: pgClassID, name: "pg_class",
		columns: `oid oid, relname name, relnamespace oid, reltype oid, reloftype oid, relowner oid, relam oid, relfilenode oid,
			reltablespace oid, relpages int4, reltuples float4, relallvisible int4, reltoastrelid oid, relhasindex bool,
			relisshared bool, relpersistence char, relkind char, relnatts int2, relchecks int2, relhasrules bool,
			relhastriggers bool, relhassubclass bool, relrowsecurity bool, relforcerowsecurity bool, relispopulated bool,
			relreplident char, relispartition bool, relrewrite oid, relfrozenxid xid, relminmxid xid, relacl _aclitem,
			reloptions _text, relpartbound pg_node_tree`,
		keys: keys{"oid": objectID, "relname": objectName, "relnamespace": namespaceID},
		rows: classRows,
	},
	{
		id: 1249, name: "pg_attribute",
		columns: `attrelid oid, attname name, atttypid oid, attstattarget int4, attlen int2, attnum int2, attndims int4,
			attcacheoff int4, atttypmod int4, attbyval bool, attalign char, attstorage char, attcompression char, attnotnull bool,
			atthasdef bool, atthasmissing bool, attidentity char, attgenerated char, attisdropped bool, attislocal bool,
			attinhcount int4, attcollation oid, attacl _aclitem, attoptions _text, attfdwoptions _text, attmissingval _text`,
		keys: keys{"attrelid": objectID},
		rows: attributeRows,
	},
	{
		id: pgAttrdefID, name: "pg_attrdef",
		columns: "oid oid, adrelid oid, adnum int2, adbin pg_node_tree",
		keys:    keys{"oid": objectID, "adrelid": objectID},
		rows: eachOfKind("r", func(q *query, t *catalog.Table) {
			for _, c := range t.Columns {
				if value := defaultOf(c); value != nil {
					q.emit(row{"oid": oid(c.DefaultID), "adrelid": oid(t.ID), "adnum": integer(c.Number), "adbin": text(value.SQL)})
				}
			}
		}),
	},
	{
		id: 2610, name: "pg_index",
		columns: `indexrelid oid, indrelid oid, indnatts int2, indnkeyatts int2, indisunique bool, indnullsnotdistinct bool,
			indisprimary bool, indisexclusion bool, indimmediate bool, indisclustered bool, indisvalid bool, indcheckxmin bool,
			indisready bool, indislive bool, indisreplident bool, indkey int2vector, indcollation oidvector, indclass oidvector,
			indoption int2vector, indexprs pg_node_tree, indpred pg_node_tree`,
		keys: keys{"indexrelid": objectID, "indrelid": objectID},
		rows: eachOfKind("rm", func(q *query, t *catalog.Table) {
			for _, index := range indexesOf(t) {
				q.emit(indexRow(q, t, index))
			}
		}),
	},
	{
		id: 2224, name: "pg_sequence",
		columns: "seqrelid oid, seqtypid oid, seqstart int8, seqincrement int8, seqmax int8, seqmin int8, seqcache int8, seqcycle bool",
		keys:    keys{"seqrelid": objectID},
		rows: eachOfKind("S", func(q *query, t *catalog.Table) {
			s := t.Sequence
			q.emit(row{
				"seqrelid": oid(t.ID), "seqtypid": oid(s.Type().OID), "seqstart": integer(s.Start), "seqincrement": integer(s.Increment),
				"seqmax": integer(s.Max), "seqmin": integer(s.Min), "seqcache": integer(s.Cache), "seqcycle": boolean(s.Cycle),
			})
		}),
	},
	{
		// A view's rule has the view's OID.
		id: pgRewriteID, name: "pg_rewrite",
		columns: "oid oid, rulename name, ev_class oid, ev_type char, ev_enabled char, is_instead bool, ev_qual pg_node_tree, ev_action pg_node_tree",
		keys:    keys{"oid": objectID, "ev_class": objectID},
		rows: eachOfKind("vm", func(q *query, t *catalog.Table) {
			if t.View != nil {
				q.emit(row{
					"oid": oid(t.ID), "rulename": text("_RETURN"), "ev_class": oid(t.ID), "ev_type": text("1"), "ev_enabled": text("O"),
					"is_instead": boolean(true), "ev_qual": text("<>"), "ev_action": text(t.View.SQL),
				})
			}
		}),
	},
}

// relationKind returns pg_class.relkind.
func relationKind(t *catalog.Table) string {
	switch {
	case t.IsMaterialized():
		return "m"
	case t.Kind == catalog.KindSequence:
		return "S"
	case t.Kind == catalog.KindComposite:
		return "c"
	case t.Kind == catalog.KindView || t.Kind == catalog.KindVirtual && t.ID >= firstViewID:
		return "v"
	}
	return "r"
}

func hasTriggers(t *catalog.Table) bool {
	return len(t.ForeignKeys)+len(t.ReferencedBy) > 0 || slices.ContainsFunc(t.Indexes, func(x *catalog.Index) bool { return x.Deferrable })
}

func classRows(q *query) {
	for _, t := range q.relations() {
		rows := -1.0
		if t.Statistics != nil {
			rows = t.Statistics.Rows
		}
		common := func(id catalog.ID, name string) row {
			return row{
				"oid": oid(id), "relname": text(name), "relnamespace": oid(t.Parent), "relowner": oid(t.Owner),
				"relpersistence": text(pick(t.Temporary, "t", pick(t.Unlogged, "u", "p"))), "reltuples": types.NewFloat(rows),
				"relispopulated": boolean(t.View == nil || !t.View.Unpopulated || id != t.ID), "relreplident": text("n"),
			}
		}
		if q.wants("oid", oid(t.ID)) {
			values := common(t.ID, t.Name).with(row{
				"reltype": oid(t.RowTypeID), "relkind": text(relationKind(t)), "relnatts": integer(t.LastNumber),
				"relhasindex": boolean(len(indexesOf(t)) > 0), "relchecks": integer(len(t.Checks)), "relhasrules": boolean(t.View != nil),
				"relhastriggers": boolean(hasTriggers(t)), "reloptions": array(t.Options, text), "relacl": q.acl(t),
			})
			if t.Kind == catalog.KindTable {
				values.with(row{"relam": oid(heapMethod), "relfilenode": oid(t.Primary().Storage), "relreplident": text("d")})
			}
			q.emit(values)
		}
		for _, index := range indexesOf(t) {
			if q.wants("oid", oid(index.ID)) {
				q.emit(common(index.ID, index.Name).with(row{
					"relkind": text("i"), "relam": oid(accessMethods[methodName(index)]), "relfilenode": oid(index.Storage),
					"relnatts": integer(len(index.Keys) + len(index.Include)), "reloptions": array(index.Options, text),
				}))
			}
		}
	}
}

// defaultOf returns what pg_attrdef holds for a column, or nil.
func defaultOf(c *catalog.Column) *catalog.Expression {
	switch {
	case c.Generated != nil:
		return c.Generated
	case c.Identity != catalog.NotIdentity:
		return nil
	}
	return c.Default
}

func attributeRows(q *query) {
	for _, t := range q.relations() {
		if q.wants("attrelid", oid(t.ID)) {
			emitColumns(q, t)
		}
		for _, index := range indexesOf(t) {
			if !q.wants("attrelid", oid(index.ID)) {
				continue
			}
			for i, c := range q.indexColumns(t, index) {
				q.emit(attributeRow(index.ID, int16(i+1), c))
			}
		}
	}
}

// emitColumns fills the gaps that dropped columns leave, as pg_dump counts on.
func emitColumns(q *query, t *catalog.Table) {
	columns := t.Visible()
	for number := int16(1); number <= t.LastNumber; number++ {
		if len(columns) == 0 || columns[0].Number != number {
			dropped := &catalog.Column{Name: fmt.Sprintf("........pg.dropped.%d........", number), Type: types.Int4}
			q.emit(attributeRow(t.ID, number, dropped).with(row{"atttypid": integer(0), "attisdropped": boolean(true), "attstattarget": integer(0)}))
			continue
		}
		c := columns[0]
		columns = columns[1:]
		q.emit(attributeRow(t.ID, number, c).with(row{
			"attnotnull": boolean(c.NotNull), "atthasdef": boolean(defaultOf(c) != nil), "atthasmissing": boolean(!c.Missing.IsNull()),
			"attidentity": text([...]string{"", "d", "a"}[c.Identity]), "attgenerated": text(pick(c.Generated != nil, "s", "")),
		}))
	}
}

func attributeRow(relation catalog.ID, number int16, c *catalog.Column) row {
	t := c.Type
	return row{
		"attrelid": oid(relation), "attname": text(c.Name), "atttypid": oid(t.OID), "attstattarget": integer(-1),
		"attlen": integer(t.Length), "attnum": integer(number), "attndims": integer(pick(t.IsArray() && t.Base == nil, 1, 0)),
		"attcacheoff": integer(-1), "atttypmod": integer(pick(t.Base == nil, t.Mod, types.NoMod)), "attbyval": boolean(passedByValue(t)),
		"attalign": text(alignment(t)), "attstorage": text(storage(t)), "attislocal": boolean(true),
		"attcollation": oid(collationOf(t, c.Collation)),
	}
}

// indexColumns describes an index's keys and included columns as columns of its own.
func (r *reader) indexColumns(t *catalog.Table, index *catalog.Index) []*catalog.Column {
	var columns []*catalog.Column
	for _, key := range index.Keys {
		c := catalog.Column{Type: types.Unknown}
		if key.Expression == nil {
			c = *t.ColumnByID(key.Column)
		} else if bound, err := bind.Stored(r.ctx, r.binding(), key.Expression.SQL, bind.Site{Kind: bind.IndexKey, Table: t}); r.ok(err) {
			c.Type = bound.Expr.ResultType()
		}
		c.Name, c.Collation = key.Name, pick(key.Collation != "", key.Collation, c.Collation)
		columns = append(columns, &c)
	}
	return append(columns, mapped(index.Include, t.ColumnByID)...)
}

// columnNumbers returns the attnums of columns, with 0 for an expression.
func columnNumbers(t *catalog.Table, ids []catalog.ColumnID) []types.Datum {
	return mapped(ids, func(id catalog.ColumnID) types.Datum {
		if id == 0 {
			return integer(0)
		}
		return integer(t.ColumnByID(id).Number)
	})
}

func indexRow(q *query, t *catalog.Table, index *catalog.Index) row {
	var collations, classes, options []types.Datum
	var expressions []string
	columns := q.indexColumns(t, index)
	for i, key := range index.Keys {
		collations = append(collations, oid(collationOf(columns[i].Type, columns[i].Collation)))
		classes = append(classes, oid(operatorClassOf(key, columns[i].Type)))
		options = append(options, integer(pick(key.Descending, 1, 0)|pick(key.NullsFirst, 2, 0)))
		if key.Expression != nil {
			expressions = append(expressions, key.Expression.SQL)
		}
	}
	values := row{
		"indexrelid": oid(index.ID), "indrelid": oid(t.ID), "indnatts": integer(len(columns)), "indnkeyatts": integer(len(index.Keys)),
		"indisunique": boolean(index.Unique), "indnullsnotdistinct": boolean(index.NullsNotDistinct),
		"indisprimary": boolean(index.Constraint == catalog.PrimaryKeyConstraint), "indimmediate": boolean(!index.Deferrable),
		"indisvalid": boolean(true), "indisready": boolean(true), "indislive": boolean(true),
		"indkey":       vector(columnNumbers(t, slices.Concat(index.KeyColumns(), index.Include))),
		"indcollation": vector(collations), "indclass": vector(classes), "indoption": vector(options),
		"indexprs": optional(strings.Join(expressions, ", ")),
	}
	if index.Predicate != nil {
		values["indpred"] = text(index.Predicate.SQL)
	}
	return values
}
