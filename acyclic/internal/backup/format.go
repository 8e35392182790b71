// Package backup defines the file format of a backup.
//
// A backup is a line of text that names the format, then pieces. A piece is its kind, the length of
// its body, the body, and a CRC-32C of all but the checksums up to there. The checksum runs on from
// piece to piece, so a missing or misplaced piece shows as damage does. The last piece marks the end.
package backup

import (
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"time"

	"github.com/warpsql/warpsql/kv"
)

const (
	formatVersion = 1
	formatLine    = "warpsql backup %d\n"
	headerSize    = 1 + 4
	checksumSize  = 4
	// pieceSize is the size at which a piece of records is closed, so one record more may exceed it.
	pieceSize    = 256 << 10
	maxPieceSize = 1 << 30
)

// The kinds of piece, and their bodies. Numbers are varints, and bytes follow their length.
const (
	pieceBegin   = 'B' // the time in microseconds since 1970
	pieceSchema  = 'S' // a schema's id and version
	pieceRecords = 'R' // keys and records of the schema last named, in order
	pieceEnd     = 'E' // the number of records
)

var castagnoli = crc32.MakeTable(crc32.Castagnoli)

// Info sums up a backup.
type Info struct {
	Taken   time.Time
	Records int64
	Bytes   int64
}

// Encoder builds a backup in memory, to be taken away piece by piece.
type Encoder struct {
	info     Info
	checksum uint32
	closed   []byte // whole pieces
	records  []byte // the body of the open piece
}

// NewEncoder begins a backup.
func NewEncoder(taken time.Time) *Encoder {
	e := &Encoder{info: Info{Taken: taken.Truncate(time.Microsecond).UTC()}, closed: fmt.Appendf(nil, formatLine, formatVersion)}
	e.checksum = crc32.Checksum(e.closed, castagnoli)
	e.piece(pieceBegin, binary.AppendUvarint(nil, uint64(taken.UnixMicro())))
	return e
}

// Schema begins a schema.
func (e *Encoder) Schema(schema kv.SchemaID, version uint64) {
	e.closeRecords()
	e.piece(pieceSchema, binary.AppendUvarint(binary.AppendUvarint(nil, uint64(schema)), version))
}

// Record adds a record to the current schema.
func (e *Encoder) Record(key kv.Key, record kv.Record) {
	e.records = append(binary.AppendUvarint(e.records, uint64(len(key))), key...)
	e.records = append(binary.AppendUvarint(e.records, uint64(len(record))), record...)
	if e.info.Records++; len(e.records) >= pieceSize {
		e.closeRecords()
	}
}

// End finishes the backup.
func (e *Encoder) End() {
	e.closeRecords()
	e.piece(pieceEnd, binary.AppendUvarint(nil, uint64(e.info.Records)))
}

// Full reports whether there is enough to be worth taking.
func (e *Encoder) Full() bool { return len(e.closed) >= pieceSize }

// Take returns the bytes that follow those taken before.
func (e *Encoder) Take() []byte {
	taken := e.closed
	e.closed, e.info.Bytes = nil, e.info.Bytes+int64(len(taken))
	return taken
}

// Info sums up the backup so far.
func (e *Encoder) Info() Info { return e.info }

func (e *Encoder) closeRecords() {
	if len(e.records) > 0 {
		e.piece(pieceRecords, e.records)
		e.records = e.records[:0]
	}
}

func (e *Encoder) piece(kind byte, body []byte) {
	start := len(e.closed)
	e.closed = append(binary.BigEndian.AppendUint32(append(e.closed, kind), uint32(len(body))), body...)
	e.checksum = crc32.Update(e.checksum, castagnoli, e.closed[start:])
	e.closed = binary.BigEndian.AppendUint32(e.closed, e.checksum)
}
