package datetime

import (
	"bytes"
	"strconv"
	"time"
)

// appendPadded appends a number that is not negative, in at least width digits.
func appendPadded(buffer []byte, value int64, width int) []byte {
	for limit := int64(10); width > 1; width, limit = width-1, limit*10 {
		if value < limit {
			buffer = append(buffer, '0')
		}
	}
	return strconv.AppendInt(buffer, value, 10)
}

func appendInfinity(buffer []byte, value int64) []byte {
	if value < 0 {
		buffer = append(buffer, '-')
	}
	return append(buffer, "infinity"...)
}

// eraYear turns year 0 into 1 BC.
func eraYear(year int) (int, bool) {
	if year <= 0 {
		return 1 - year, true
	}
	return year, false
}

// appendCivil appends a date, and returns the era that must end the text.
func appendCivil(buffer []byte, date int64) (text []byte, era string) {
	year, month, day := civil(date)
	year, beforeEra := eraYear(year)
	if beforeEra {
		era = " BC"
	}
	buffer = append(appendPadded(buffer, int64(year), 4), '-')
	buffer = append(appendPadded(buffer, int64(month), 2), '-')
	return appendPadded(buffer, int64(day), 2), era
}

// appendSeconds appends microseconds as seconds, with a fraction if there is one.
func appendSeconds(buffer []byte, micros int64, width int) []byte {
	buffer = appendPadded(buffer, micros/Second, width)
	if micros%Second == 0 {
		return buffer
	}
	return bytes.TrimRight(appendPadded(append(buffer, '.'), micros%Second, 6), "0")
}

// AppendDate appends a date in ISO style.
func AppendDate(buffer []byte, date int64) []byte {
	if !IsFinite(date) {
		return appendInfinity(buffer, date)
	}
	buffer, era := appendCivil(buffer, date)
	return append(buffer, era...)
}

// AppendTime appends a time.
func AppendTime(buffer []byte, clock int64) []byte {
	buffer = append(appendPadded(buffer, clock/Hour, 2), ':')
	buffer = append(appendPadded(buffer, clock%Hour/Minute, 2), ':')
	return appendSeconds(buffer, clock%Minute, 2)
}

// AppendOffset appends seconds east of UTC as +hh, with minutes if needed or asked for.
func AppendOffset(buffer []byte, offset int, withMinutes bool) []byte {
	sign, seconds := byte('+'), int64(offset)
	if offset < 0 {
		sign, seconds = '-', -seconds
	}
	buffer = appendPadded(append(buffer, sign), seconds/3600, 2)
	if withMinutes || seconds%3600 != 0 {
		buffer = appendPadded(append(buffer, ':'), seconds/60%60, 2)
	}
	if seconds%60 != 0 {
		buffer = appendPadded(append(buffer, ':'), seconds%60, 2)
	}
	return buffer
}

// AppendTimestamp appends a timestamp in ISO style: as it is if zone is nil,
// else as the zone's clocks show it. The form for JSON has a T and a full offset.
func AppendTimestamp(buffer []byte, timestamp int64, zone *time.Location, forJSON bool) []byte {
	if !IsFinite(timestamp) {
		return appendInfinity(buffer, timestamp)
	}
	offset, separator := 0, byte(' ')
	if zone != nil {
		offset = OffsetAt(timestamp, zone)
	}
	if forJSON {
		separator = 'T'
	}
	date, clock := Split(timestamp + int64(offset)*Second)
	buffer, era := appendCivil(buffer, date)
	buffer = AppendTime(append(buffer, separator), clock)
	if zone != nil {
		buffer = AppendOffset(buffer, offset, forJSON)
	}
	return append(buffer, era...)
}
