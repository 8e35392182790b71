// Package mysql tests MySQL's dialect beside MariaDB: scripts whose answers must
// agree, small applications on the usual libraries, and the sqllogictest corpus.
package mysql
