// Package datetime is PostgreSQL's calendar.
package datetime

import "time"

// Interval keeps months, days and time apart, as their lengths vary.
type Interval struct {
	Micros       int64
	Days, Months int32
}

// IntervalStyle is the setting of that name.
type IntervalStyle uint8

// The interval styles.
const (
	StylePostgres IntervalStyle = iota
	StyleISO8601
	StyleSQLStandard
	StylePostgresVerbose
)

// FromTime returns the timestamptz of an instant.
func FromTime(t time.Time) int64 { return t.UnixMicro() - 946684800e6 }

// ToTime returns the instant of a finite timestamp, in UTC.
func ToTime(timestamp int64) time.Time { return time.UnixMicro(timestamp + 946684800e6).UTC() }

// LoadZone resolves a value of the TimeZone setting. The result's String is what SHOW prints.
func LoadZone(name string) (*time.Location, error) { return time.LoadLocation(name) }
