package backup

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"math"
	"time"

	"github.com/warpsql/warpsql/kv"
)

// ErrBad reports what is not a whole, undamaged backup of a format that this version reads.
var ErrBad = errors.New("unusable backup")

// Sink receives a backup's contents. A key and a record last until the call returns.
type Sink interface {
	Schema(schema kv.SchemaID, version uint64) error
	Record(key kv.Key, record kv.Record) error
}

// Discard is the Sink that only lets Decode check.
type Discard struct{}

// Schema does nothing.
func (Discard) Schema(kv.SchemaID, uint64) error { return nil }

// Record does nothing.
func (Discard) Record(kv.Key, kv.Record) error { return nil }

// Decode reads a backup to its end. It passes on nothing that it has not checked, but can know only
// at the end that nothing is missing.
func Decode(source io.Reader, sink Sink) (Info, error) {
	d := decoder{source: bufio.NewReader(source), sink: sink}
	err := d.readFormat()
	for ended := false; err == nil && !ended; {
		var kind byte
		if kind, err = d.readPiece(); err == nil {
			ended, err = kind == pieceEnd, d.handle(kind)
		}
	}
	if err != nil {
		return Info{}, err
	}
	if _, err := d.source.ReadByte(); err == nil {
		return Info{}, fmt.Errorf("%w: something follows its end at byte %d", ErrBad, d.info.Bytes)
	} else if !errors.Is(err, io.EOF) {
		return Info{}, err
	}
	return d.info, nil
}

type decoder struct {
	source   *bufio.Reader
	sink     Sink
	info     Info
	checksum uint32
	buffer   bytes.Buffer
	inSchema bool

	body      []byte // what remains of the current piece
	malformed bool
}

func (d *decoder) readFormat() error {
	line, err := d.source.ReadSlice('\n')
	if err != nil && !errors.Is(err, io.EOF) && !errors.Is(err, bufio.ErrBufferFull) {
		return err
	}
	var version int
	if _, scanErr := fmt.Sscanf(string(line), formatLine, &version); err != nil || scanErr != nil || version < 1 {
		return fmt.Errorf("%w: it does not begin as WarpSQL's backups do", ErrBad)
	}
	if version > formatVersion {
		return fmt.Errorf("%w: its format is %d, and this version reads up to %d", ErrBad, version, formatVersion)
	}
	d.checksum, d.info.Bytes = crc32.Checksum(line, castagnoli), int64(len(line))
	return nil
}

// readPiece lets its buffer grow with the bytes that arrive, as a damaged length may be any number.
func (d *decoder) readPiece() (kind byte, err error) {
	d.buffer.Reset()
	if _, err = io.CopyN(&d.buffer, d.source, headerSize); err == nil {
		length := int64(binary.BigEndian.Uint32(d.buffer.Bytes()[1:]))
		if length > maxPieceSize {
			return 0, d.damaged()
		}
		_, err = io.CopyN(&d.buffer, d.source, length+checksumSize)
	}
	if errors.Is(err, io.EOF) {
		return 0, fmt.Errorf("%w: it is cut off after %d bytes", ErrBad, d.info.Bytes+int64(d.buffer.Len()))
	} else if err != nil {
		return 0, err
	}
	piece := d.buffer.Bytes()
	end := len(piece) - checksumSize
	if d.checksum = crc32.Update(d.checksum, castagnoli, piece[:end]); d.checksum != binary.BigEndian.Uint32(piece[end:]) {
		return 0, d.damaged()
	}
	d.body = piece[headerSize:end]
	return piece[0], nil
}

func (d *decoder) damaged() error {
	return fmt.Errorf("%w: it is damaged in the piece that begins at byte %d", ErrBad, d.info.Bytes)
}

func (d *decoder) handle(kind byte) (err error) {
	switch kind {
	case pieceBegin:
		d.info.Taken = time.UnixMicro(int64(d.number())).UTC()
	case pieceSchema:
		schema, version := d.number(), d.number()
		if d.malformed = d.malformed || schema >= math.MaxUint32; !d.malformed {
			d.inSchema, err = true, d.sink.Schema(kv.SchemaID(schema), version)
		}
	case pieceRecords:
		err = d.records()
	case pieceEnd:
		if d.number() != uint64(d.info.Records) {
			d.malformed = true
		}
	default:
		d.malformed = true
	}
	if err == nil && (d.malformed || len(d.body) > 0) {
		return d.damaged()
	}
	d.info.Bytes += int64(d.buffer.Len())
	return err
}

func (d *decoder) records() error {
	for len(d.body) > 0 {
		key, record := kv.Key(d.bytes()), kv.Record(d.bytes())
		if d.malformed || !d.inSchema || !record.Exists() || record.Validate() != nil {
			return d.damaged()
		}
		if err := d.sink.Record(key, record); err != nil {
			return err
		}
		d.info.Records++
	}
	return nil
}

func (d *decoder) number() uint64 {
	n, size := binary.Uvarint(d.body)
	d.body, d.malformed = d.body[max(size, 0):], d.malformed || size <= 0
	return n
}

func (d *decoder) bytes() []byte {
	length := d.number()
	if length > uint64(len(d.body)) {
		d.malformed = true
		return nil
	}
	data := d.body[:length]
	d.body = d.body[length:]
	return data
}
