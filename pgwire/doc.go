// Package pgwire serves a SQL engine over version 3.0 of PostgreSQL's wire
// protocol, so that psql and any PostgreSQL driver can connect to it.
//
// It frames messages and follows the conversation: TLS, passwords, simple and
// extended queries, pipelines, COPY, notifications and cancellation. What a
// statement means, and when a transaction ends, is the business of
// package sqlfront.
package pgwire
