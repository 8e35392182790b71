package goclients

import (
	"bytes"
	"database/sql"
	"strings"
	"testing"
	"time"

	"entgo.io/ent/dialect"
	"entgo.io/ent/dialect/entsql"
	builder "entgo.io/ent/dialect/sql"
	"entgo.io/ent/dialect/sql/schema"
	"entgo.io/ent/dialect/sql/sqlgraph"
	"entgo.io/ent/dialect/sql/sqljson"
	"entgo.io/ent/schema/field"
)

// The application calls the migration engine and the graph layer as ent's
// generated code does, which spares the repository thousands of generated lines.

func entTables(extraPetColumns ...*schema.Column) []*schema.Table {
	id := func() *schema.Column { return &schema.Column{Name: "id", Type: field.TypeInt, Increment: true} }
	owners := schema.NewTable("owners").AddPrimary(id()).
		AddColumn(&schema.Column{Name: "name", Type: field.TypeString, Unique: true}).
		AddColumn(&schema.Column{Name: "role", Type: field.TypeEnum, Enums: []string{"admin", "user"}, Default: "user"}).
		AddColumn(&schema.Column{Name: "age", Type: field.TypeInt16, Default: 18}).
		AddColumn(&schema.Column{Name: "profile", Type: field.TypeJSON, Nullable: true}).
		AddColumn(&schema.Column{Name: "token", Type: field.TypeUUID, Nullable: true}).
		AddColumn(&schema.Column{Name: "joined", Type: field.TypeTime, Comment: "When the account was made"}).
		SetAnnotation(&entsql.Annotation{Checks: map[string]string{"adult": "age >= 18"}})
	owner := &schema.Column{Name: "owner_pets", Type: field.TypeInt, Nullable: true}
	pets := schema.NewTable("pets").AddPrimary(id()).AddColumn(&schema.Column{Name: "name", Type: field.TypeString}).AddColumn(owner).
		AddIndex("pet_name_owner", true, []string{"name", "owner_pets"}).
		AddForeignKey(&schema.ForeignKey{
			Symbol: "pets_owners_pets", Columns: []*schema.Column{owner}, RefTable: owners, RefColumns: owners.PrimaryKey, OnDelete: schema.SetNull,
		})
	for _, column := range extraPetColumns {
		pets.AddColumn(column)
	}
	return []*schema.Table{owners, pets}
}

func entMigrate(t *testing.T, driver dialect.Driver, tables []*schema.Table) {
	t.Helper()
	apply := func(driver dialect.Driver) {
		t.Helper()
		migration, err := schema.NewMigrate(driver, schema.WithDropColumn(true), schema.WithDropIndex(true))
		must(t, err)
		must(t, migration.Create(t.Context(), tables...))
	}
	apply(driver)
	var left bytes.Buffer
	apply(&schema.WriteDriver{Driver: driver, Writer: &left})
	equal(t, strings.TrimSpace(left.String()), "")
}

func entOwner(name string, pets ...any) *sqlgraph.CreateSpec {
	spec := sqlgraph.NewCreateSpec("owners", sqlgraph.NewFieldSpec("id", field.TypeInt))
	spec.SetField("name", field.TypeString, name)
	spec.SetField("joined", field.TypeTime, time.Now())
	spec.SetField("profile", field.TypeJSON, map[string]any{"tags": []string{name}})
	if len(pets) > 0 {
		edge := &sqlgraph.EdgeSpec{Rel: sqlgraph.O2M, Table: "pets", Columns: []string{"owner_pets"},
			Target: &sqlgraph.EdgeTarget{IDSpec: sqlgraph.NewFieldSpec("id", field.TypeInt)}}
		for _, pet := range pets {
			edge.Target.Nodes = append(edge.Target.Nodes, pet)
		}
		spec.Edges = append(spec.Edges, edge)
	}
	return spec
}

func entApplication(t *testing.T, pool *sql.DB) {
	ctx, driver := t.Context(), builder.OpenDB(dialect.Postgres, pool)
	entMigrate(t, driver, entTables())

	var pets sqlgraph.BatchCreateSpec
	for _, name := range []string{"rex", "tom"} {
		pet := sqlgraph.NewCreateSpec("pets", sqlgraph.NewFieldSpec("id", field.TypeInt))
		pet.SetField("name", field.TypeString, name)
		pets.Nodes = append(pets.Nodes, pet)
	}
	must(t, sqlgraph.BatchCreate(ctx, driver, &pets))
	must(t, sqlgraph.CreateNode(ctx, driver, entOwner("ada", pets.Nodes[0].ID.Value, pets.Nodes[1].ID.Value)))
	must(t, sqlgraph.CreateNode(ctx, driver, entOwner("bo")))
	if err := sqlgraph.CreateNode(ctx, driver, entOwner("bo")); !sqlgraph.IsUniqueConstraintError(err) {
		t.Fatalf("got %v", err)
	}

	hasRex := func(owners *builder.Selector) {
		step := sqlgraph.NewStep(sqlgraph.From("owners", "id"), sqlgraph.To("pets", "id"), sqlgraph.Edge(sqlgraph.O2M, false, "pets", "owner_pets"))
		sqlgraph.HasNeighborsWith(owners, step, func(pets *builder.Selector) { pets.Where(builder.ContainsFold("name", "RE")) })
		owners.Where(sqljson.ValueContains("profile", "ada", sqljson.Path("tags")))
	}
	age := func(years int) error {
		spec := sqlgraph.NewUpdateSpec("owners", nil, sqlgraph.NewFieldSpec("id", field.TypeInt))
		spec.Predicate = hasRex
		spec.AddField("age", field.TypeInt16, years)
		_, err := sqlgraph.UpdateNodes(ctx, driver, spec)
		return err
	}
	must(t, age(20))
	if err := age(-30); !sqlgraph.IsCheckConstraintError(err) {
		t.Fatalf("got %v", err)
	}

	tx, err := driver.Tx(ctx)
	must(t, err)
	must(t, tx.Exec(ctx, "DELETE FROM owners", []any{}, nil))
	must(t, tx.Rollback())

	entMigrate(t, driver, entTables(&schema.Column{Name: "weight", Type: field.TypeFloat64, Default: 1.5}))
	equal(t, valueOf[string](t, pool, "SELECT o.name || age || ' ' || sum(weight) FROM owners o JOIN pets ON owner_pets = o.id GROUP BY o.id"), "ada38 3")
	entMigrate(t, driver, entTables())
}
