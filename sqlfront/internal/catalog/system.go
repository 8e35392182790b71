package catalog

// System supplies the relations whose rows are computed.
type System struct {
	// Tables are those of pg_catalog and information_schema.
	Tables []SystemTable
	// SequenceSource returns the source of a sequence's one row.
	SequenceSource func(*Table) Source
}

// SystemTable stands for a table until it is used, as most programs use none.
type SystemTable struct {
	ID, Parent ID
	Name       string
	// Descriptor returns the same one each time.
	Descriptor func() *Table
}

// system holds the objects that are built in, and so are not stored.
type system struct {
	System
	namespaces map[string]*Namespace
	objects    map[ID]Object // all but the tables
	tables     map[ID]*SystemTable
	names      map[nameKey]ID
}

func newSystem(virtual System) system {
	s := system{
		System: virtual, namespaces: map[string]*Namespace{}, objects: map[ID]Object{DatabaseOwnerRoleID: databaseOwner},
		tables: make(map[ID]*SystemTable, len(virtual.Tables)), names: make(map[nameKey]ID, len(virtual.Tables)),
	}
	for id, name := range map[ID]string{PGCatalogID: pgCatalogName, InformationSchemaID: "information_schema"} {
		namespace := &Namespace{Header: Header{ID: id, Name: name, Owner: PostgresRoleID, Grants: usableByAll(PostgresRoleID)}}
		s.namespaces[name], s.objects[id] = namespace, namespace
	}
	s.namespaces[pgCatalogName].Comment = "system catalog schema"
	for i, table := range virtual.Tables {
		s.tables[table.ID] = &virtual.Tables[i]
		s.names[nameKey{table.Parent, relationClass, table.Name}] = table.ID
	}
	return s
}

// object returns nil if the id is not that of a built-in object.
func (s *system) object(id ID) Object {
	if table := s.tables[id]; table != nil {
		return table.Descriptor()
	}
	return s.objects[id]
}
