package datetime

import (
	"cmp"
	"math"
	"strconv"
	"strings"
	"sync"
	"time"
	_ "time/tzdata" // named zones must work on a host without a zone database

	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

// MaxOffset bounds a literal's offset from UTC, in seconds.
const MaxOffset = 16*3600 - 1

// abbreviations holds offsets in minutes east of UTC.
var abbreviations = map[string]int{
	"z": 0, "zulu": 0, "ut": 0, "utc": 0, "uct": 0, "gmt": 0, "wet": 0,
	"bst": 60, "cet": 60, "met": 60, "wat": 60, "cest": 120, "mest": 120, "eet": 120, "ist": 120, "sast": 120,
	"eest": 180, "msk": 180, "eat": 180, "idt": 180, "pkt": 300, "npt": 345, "ict": 420,
	"hkt": 480, "sgt": 480, "awst": 480, "pht": 480, "myt": 480, "jst": 540, "kst": 540,
	"acst": 570, "aest": 600, "acdt": 630, "aedt": 660, "nzst": 720, "nzdt": 780,
	"ndt": -150, "adt": -180, "brt": -180, "art": -180, "nst": -210, "ast": -240, "edt": -240,
	"est": -300, "cdt": -300, "cst": -360, "mdt": -360, "mst": -420, "pdt": -420,
	"pst": -480, "akdt": -480, "akst": -540, "hst": -600,
	"mez": 60, "mesz": 120, "fet": 180, "msd": 240, "mut": 240, "aft": 270, "uzt": 300, "bdt": 360, "mmt": 390, "bnt": 480,
	"pgt": 600, "fjt": 720, "nzt": 720, "azot": -60, "brst": -120, "clst": -180, "uyt": -180,
	"bot": -240, "vet": -240, "cot": -300, "pet": -300,
}

// namedZones caches the zone database by lower-case name, and so is no larger than it.
var namedZones sync.Map

func namedZone(name string) *time.Location {
	lower := strings.ToLower(name)
	if zone, ok := namedZones.Load(lower); ok {
		return zone.(*time.Location)
	}
	// The host's own zone, and the spellings that only a file system would take for a zone.
	if lower == "" || strings.HasPrefix(lower, "local") || strings.Contains(lower, ".") || strings.Contains(lower, "//") {
		return nil
	}
	region, city, _ := strings.Cut(lower, "/")
	for _, spelling := range [...]string{
		name, titleCase(lower), strings.ToUpper(name),
		strings.ToUpper(region) + "/" + titleCase(city), titleCase(region) + "/" + strings.ToUpper(city),
	} {
		if zone, err := time.LoadLocation(spelling); err == nil {
			namedZones.Store(lower, zone)
			return zone
		}
	}
	return nil
}

func titleCase(lower string) string {
	title := []byte(lower)
	for i, c := range title {
		if 'a' <= c && c <= 'z' && (i == 0 || !isLetter(title[i-1])) {
			title[i] = c - 'a' + 'A'
		}
	}
	return string(title)
}

// posixZone reads a fixed zone such as UTC+3 or <-03>3, whose offset counts west of UTC.
func posixZone(name string) *time.Location {
	s := scanner{text: name}
	if s.skip('<') {
		s.while(func(c byte) bool { return c != '>' })
		s.skip('>')
	} else {
		s.while(isLetter)
	}
	negative := s.sign()
	const maxHours = 167
	hours, minutes, seconds, ok := s.offsetParts()
	if !ok || !s.done() || hours > maxHours || minutes >= 60 || seconds >= 60 {
		return nil
	}
	offset := hours*3600 + minutes*60 + seconds
	if !negative {
		offset = -offset
	}
	return time.FixedZone(strings.ToUpper(name), offset)
}

// LoadZone resolves a value of the TimeZone setting: a zone's name, hours or
// an INTERVAL east of UTC, or a POSIX zone. The result's String is what SHOW prints.
func LoadZone(name string) (*time.Location, error) {
	const maxHours = 168
	if hours, err := strconv.ParseFloat(name, 64); err == nil && math.Abs(hours) < maxHours {
		return FixedZone(int(hours * 3600)), nil
	}
	if literal, ok := strings.CutPrefix(strings.ToLower(name), "interval "); ok {
		east, err := ParseInterval(strings.Trim(literal, "' "), AllFields, StylePostgres)
		if err == nil && east.Months == 0 && east.Days == 0 && abs(east.Micros/Hour) < maxHours {
			return FixedZone(int(east.Micros / Second)), nil
		}
	}
	if zone := cmp.Or(namedZone(name), posixZone(name)); zone != nil {
		return zone, nil
	}
	return nil, sqlerr.New(sqlerr.InvalidParameterValue, `invalid value for parameter "TimeZone": "%s"`, name)
}

// FixedZone returns the zone some seconds east of UTC, under its POSIX name.
func FixedZone(offset int) *time.Location {
	east := string(AppendOffset(nil, offset, false))
	west := map[byte]string{'+': "-", '-': "+"}[east[0]] + east[1:]
	return time.FixedZone("<"+east+">"+west, offset)
}

// FindZone resolves a zone in a literal or in AT TIME ZONE, where abbreviations count too.
func FindZone(name string) (*time.Location, error) {
	if minutes, ok := abbreviations[strings.ToLower(name)]; ok {
		return time.FixedZone(strings.ToUpper(name), minutes*60), nil
	}
	if zone := cmp.Or(namedZone(name), posixZone(name)); zone != nil {
		return zone, nil
	}
	return nil, sqlerr.New(sqlerr.InvalidParameterValue, `time zone "%s" not recognized`, name)
}

// OffsetAt returns a zone's offset at a finite instant, in seconds east of UTC.
func OffsetAt(instant int64, zone *time.Location) int {
	if zone == time.UTC {
		return 0
	}
	_, offset := ToTime(instant).In(zone).Zone()
	return offset
}

// offsetOfLocal returns a zone's offset when its clocks show local. A time that
// a transition skips takes the offset before it; one that it repeats, the offset after.
func offsetOfLocal(local int64, zone *time.Location) int {
	before, after := OffsetAt(local-Day, zone), OffsetAt(local+Day, zone)
	if before == after || OffsetAt(local-int64(after)*Second, zone) == after {
		return after
	}
	return before
}

// ToLocal returns what a zone's clocks show at an instant.
func ToLocal(instant int64, zone *time.Location) int64 {
	if !IsFinite(instant) {
		return instant
	}
	return instant + int64(OffsetAt(instant, zone))*Second
}

// FromLocal returns the instant at which a zone's clocks show local.
func FromLocal(local int64, zone *time.Location) (int64, error) {
	if !IsFinite(local) {
		return local, nil
	}
	return CheckTimestamp(local - int64(offsetOfLocal(local, zone))*Second)
}
