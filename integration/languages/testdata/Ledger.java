import java.io.StringReader;
import java.math.BigDecimal;
import java.sql.*;
import java.time.*;
import java.util.*;
import org.postgresql.PGConnection;

/** Keeps accounts through JDBC, and then reads its schema from DatabaseMetaData. */
public class Ledger {
    public static void main(String[] arguments) throws Exception {
        String url = "jdbc:postgresql://%s:%s/%s?user=postgres&prepareThreshold=2&reWriteBatchedInserts=true"
            .formatted(System.getenv("PGHOST"), System.getenv("PGPORT"), System.getenv("PGDATABASE"));
        try (Connection db = DriverManager.getConnection(url); Statement sql = db.createStatement()) {
            sql.execute("""
                CREATE TYPE side AS ENUM ('debit', 'credit');
                CREATE TABLE accounts (id bigserial PRIMARY KEY, name varchar(30) NOT NULL UNIQUE, token uuid, labels text[]);
                CREATE TABLE entries (
                    account bigint REFERENCES accounts ON DELETE CASCADE, line int, side side DEFAULT 'debit',
                    amount numeric(10,2) CHECK (amount > 0), booked timestamptz, due date, scan bytea, PRIMARY KEY (account, line));
                CREATE INDEX by_date ON entries (booked DESC) WHERE amount > 100;
                CREATE VIEW balances AS SELECT account, sum(amount) AS total FROM entries GROUP BY account;
                COMMENT ON COLUMN accounts.name IS 'As on statements'""");
            db.setAutoCommit(false);
            db.setTransactionIsolation(Connection.TRANSACTION_SERIALIZABLE);
            write(db);
            read(db);
            db.setAutoCommit(true);
            migrate(db, sql);
            describe(db.getMetaData());
            System.out.println(db.isValid(60) + " " + db.getSchema() + " " + db.getTransactionIsolation());
        }
    }

    static void write(Connection db) throws Exception {
        PreparedStatement open = db.prepareStatement("INSERT INTO accounts (name, token, labels) VALUES (?, ?, ?)", Statement.RETURN_GENERATED_KEYS);
        open.setString(1, "cash");
        open.setObject(2, new UUID(1, 2));
        open.setArray(3, db.createArrayOf("text", new String[] {"a", "b c"}));
        open.executeUpdate();
        print(open.getGeneratedKeys());

        Savepoint savepoint = db.setSavepoint();
        try {
            open.executeUpdate();
        } catch (SQLException error) {
            System.out.println(error.getSQLState());
            db.rollback(savepoint);
        }

        PreparedStatement book = db.prepareStatement("INSERT INTO entries VALUES (1, ?, ?, ?, ?, ?, ?)");
        for (int line = 1; line <= 7; line++) {
            book.setInt(1, line);
            book.setObject(2, line % 2 == 0 ? "debit" : "credit", Types.OTHER);
            book.setBigDecimal(3, new BigDecimal("10.5").multiply(new BigDecimal(line)));
            book.setTimestamp(4, Timestamp.from(Instant.ofEpochSecond(1_700_000_000L + line, 5000)));
            book.setObject(5, LocalDate.of(2024, 2, 22 + line));
            book.setBytes(6, line == 1 ? null : new byte[] {(byte) line});
            book.addBatch();
        }
        System.out.println(book.executeBatch().length);
        System.out.println(db.unwrap(PGConnection.class).getCopyAPI().copyIn("COPY accounts (name) FROM STDIN", new StringReader("bank\n")));
        db.commit();
    }

    /** Reads often enough for the driver to turn to a named statement and binary results. */
    static void read(Connection db) throws SQLException {
        db.setReadOnly(true);
        PreparedStatement find = db.prepareStatement(
            "SELECT name, labels, e.* FROM accounts JOIN entries e ON account = id WHERE amount > ? AND due > {d '2024-02-24'} ORDER BY line");
        find.setFetchSize(2);
        for (int least = 30; least < 70; least += 10) {
            find.setDouble(1, least);
            print(find.executeQuery());
        }
        System.out.println(find.getParameterMetaData().getParameterTypeName(1));
        ResultSetMetaData columns = find.getMetaData();
        for (int i = 1; i <= columns.getColumnCount(); i++) {
            System.out.println(List.of(columns.getTableName(i), columns.getColumnLabel(i), columns.getColumnTypeName(i),
                columns.getPrecision(i), columns.getScale(i), columns.isNullable(i), columns.isAutoIncrement(i)));
        }
        db.commit();
        db.setReadOnly(false);
    }

    /** The driver prepares a statement again when told that its result has changed. */
    static void migrate(Connection db, Statement sql) throws SQLException {
        PreparedStatement all = db.prepareStatement("SELECT * FROM accounts ORDER BY id");
        for (int i = 0; i < 4; i++) {
            sql.execute("ALTER TABLE accounts ADD COLUMN extra" + i + " int DEFAULT " + i);
            print(all.executeQuery());
        }
        ResultSet row = db.createStatement(ResultSet.TYPE_FORWARD_ONLY, ResultSet.CONCUR_UPDATABLE).executeQuery("SELECT id, name FROM accounts WHERE id = 1");
        row.next();
        row.updateString("name", "till");
        row.updateRow();
        print(sql.executeQuery("SELECT name, total FROM accounts JOIN balances ON account = id"));
    }

    static void describe(DatabaseMetaData schema) throws SQLException {
        System.out.println(schema.getDatabaseProductName() + " " + schema.getDatabaseMajorVersion() + " " + schema.getMaxTableNameLength());
        print(schema.getSchemas());
        print(schema.getTables(null, "public", "%", null));
        print(schema.getUDTs(null, "public", "%", null));
        print(schema.getFunctions(null, "public", "%"));
        for (String table : List.of("accounts", "entries", "balances")) {
            print(schema.getColumns(null, "public", table, "%"));
            print(schema.getPrimaryKeys(null, "public", table));
            print(schema.getImportedKeys(null, "public", table));
            print(schema.getExportedKeys(null, "public", table));
            print(schema.getIndexInfo(null, "public", table, false, true), "CARDINALITY", "PAGES");
            print(schema.getBestRowIdentifier(null, "public", table, 0, true));
            print(schema.getTablePrivileges(null, "public", table));
        }
        Set<String> types = new HashSet<>();
        for (ResultSet rows = schema.getTypeInfo(); rows.next(); ) {
            types.add(rows.getString("TYPE_NAME"));
        }
        System.out.println(types.containsAll(List.of("int4", "numeric", "jsonb", "side", "_text")));
    }

    static void print(ResultSet rows, String... leftOut) throws SQLException {
        while (rows.next()) {
            StringJoiner line = new StringJoiner(" | ");
            for (int i = 1; i <= rows.getMetaData().getColumnCount(); i++) {
                if (!List.of(leftOut).contains(rows.getMetaData().getColumnLabel(i).toUpperCase())) {
                    line.add(rows.getObject(i) instanceof byte[] bytes ? Arrays.toString(bytes) : String.valueOf(rows.getObject(i)));
                }
            }
            System.out.println(line);
        }
    }
}
