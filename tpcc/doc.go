// Package tpcc runs the TPC-C workload as plain SQL over any *sql.DB.
//
// [Load] creates and fills the tables, [Run] drives the five transaction
// profiles, and [Check] tests the specification's consistency conditions.
// Section numbers in comments refer to revision 5.11 of the specification.
//
// Clients have no keying or think times, and Delivery runs in line rather than
// from a queue, so the rates are not comparable with audited results.
package tpcc
