package pgwire

import (
	"encoding/binary"
	"errors"
	"io"
	"strings"
	"sync"

	"github.com/jackc/pgx/v5/pgproto3"

	"github.com/warpsql/warpsql/sqlfront"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

const (
	// flushBytes is how much of a long answer gathers before it is sent.
	flushBytes = 32 << 10

	nullLength = 0xFFFFFFFF
)

// writer gathers messages, so that a whole reply costs one write. After a
// failure it drops everything, and flush reports that failure.
type writer struct {
	sink   io.Writer
	buffer []byte
	loan   *[]byte // where buffer came from, if it is the pool's
	err    error
}

// buffers are lent to the connections that are answering, so that idle ones keep none.
var buffers = sync.Pool{New: func() any { return new([]byte) }}

// borrow and giveBack are called when nothing waits to be sent.
func (w *writer) borrow() {
	w.loan = buffers.Get().(*[]byte)
	w.buffer = *w.loan
}

func (w *writer) giveBack() {
	if w.loan != nil {
		*w.loan = w.buffer
		buffers.Put(w.loan)
	}
	w.buffer, w.loan = nil, nil
}

func (w *writer) send(message pgproto3.BackendMessage) {
	buffer, err := message.Encode(w.buffer)
	if err != nil {
		w.err = err
		return
	}
	w.buffer = buffer
}

func (w *writer) flush() error {
	if w.err == nil && len(w.buffer) > 0 {
		_, w.err = w.sink.Write(w.buffer)
	}
	if cap(w.buffer) > 2*flushBytes {
		w.buffer = nil
	}
	w.buffer = w.buffer[:0]
	return w.err
}

func (w *writer) flushIfFull() error {
	if len(w.buffer) < flushBytes {
		return w.err
	}
	return w.flush()
}

// begin opens a message that is encoded in place; end gives it its length.
func (w *writer) begin(kind byte) (start int) {
	w.buffer = append(w.buffer, kind, 0, 0, 0, 0)
	return len(w.buffer) - lengthBytes
}

func (w *writer) end(start int) {
	binary.BigEndian.PutUint32(w.buffer[start:], uint32(len(w.buffer)-start))
}

func (w *writer) sendReady(status sqlfront.Status) {
	start := w.begin('Z')
	w.buffer = append(w.buffer, byte(status))
	w.end(start)
}

// sendCompletion ends a statement's answer.
func (w *writer) sendCompletion(rows *sqlfront.Rows) {
	before := len(w.buffer)
	start := w.begin('C')
	if w.buffer = rows.AppendTag(w.buffer); len(w.buffer) == start+lengthBytes {
		w.buffer = w.buffer[:before]
		w.send(&pgproto3.EmptyQueryResponse{})
		return
	}
	w.buffer = append(w.buffer, 0)
	w.end(start)
}

func (w *writer) sendDescription(columns []sqlfront.Column, formats formatCodes) {
	if columns == nil {
		w.send(&pgproto3.NoData{})
		return
	}
	start := w.begin('T')
	buffer := binary.BigEndian.AppendUint16(w.buffer, uint16(len(columns)))
	for i := range columns {
		column := &columns[i]
		buffer = append(append(buffer, withoutNUL(column.Name)...), 0)
		buffer = binary.BigEndian.AppendUint32(buffer, column.TableOID)
		buffer = binary.BigEndian.AppendUint16(buffer, uint16(column.Number))
		buffer = binary.BigEndian.AppendUint32(buffer, column.TypeOID)
		buffer = binary.BigEndian.AppendUint16(buffer, uint16(column.TypeSize))
		buffer = binary.BigEndian.AppendUint32(buffer, uint32(column.TypeModifier))
		buffer = binary.BigEndian.AppendUint16(buffer, formats.of(i))
	}
	w.buffer = buffer
	w.end(start)
}

// sendRow encodes the current row straight into the buffer.
func (w *writer) sendRow(rows *sqlfront.Rows, width int, formats formatCodes) {
	start := w.begin('D')
	buffer := binary.BigEndian.AppendUint16(w.buffer, uint16(width))
	for i := range width {
		buffer = binary.BigEndian.AppendUint32(buffer, nullLength)
		if rows.IsNull(i) {
			continue
		}
		value := len(buffer)
		if formats.of(i) == pgproto3.BinaryFormat {
			buffer = rows.AppendBinary(buffer, i)
		} else {
			buffer = rows.AppendText(buffer, i)
		}
		binary.BigEndian.PutUint32(buffer[value-lengthBytes:], uint32(len(buffer)-value))
	}
	w.buffer = buffer
	w.end(start)
}

func (w *writer) sendError(severity string, err error) {
	failure, ok := errors.AsType[*sqlerr.Error](err)
	if !ok {
		failure = sqlerr.New(sqlerr.InternalError, "%v", err)
	}
	w.send(errorResponse(severity, failure))
}

func errorResponse(severity string, e *sqlerr.Error) *pgproto3.ErrorResponse {
	return &pgproto3.ErrorResponse{
		Severity:            severity,
		SeverityUnlocalized: severity,
		Code:                string(e.Code),
		Message:             withoutNUL(e.Message),
		Detail:              withoutNUL(e.Detail),
		Hint:                withoutNUL(e.Hint),
		Position:            int32(e.Position),
		SchemaName:          withoutNUL(e.Schema),
		TableName:           withoutNUL(e.Table),
		ColumnName:          withoutNUL(e.Column),
		ConstraintName:      withoutNUL(e.Constraint),
		Where:               withoutNUL(e.Where),
		Routine:             e.Routine,
	}
}

// withoutNUL keeps a user's text from ending its field of a message early.
func withoutNUL(text string) string { return strings.ReplaceAll(text, "\x00", `\0`) }
