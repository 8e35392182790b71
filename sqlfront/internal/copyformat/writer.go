package copyformat

import "io"

// Writer joins fields into COPY's data, with one Write for each row.
type Writer struct {
	*Layout
	output io.Writer
	buffer []byte
}

// NewWriter starts data in this layout, with its header if it has one.
func (l *Layout) NewWriter(output io.Writer) (*Writer, error) {
	w := &Writer{Layout: l, output: output}
	if l.Format == Binary {
		// No flags and no extension. It leaves with the first row.
		w.buffer = append([]byte(signature), make([]byte, 8)...)
	}
	if !l.header {
		return w, nil
	}
	names := make([][]byte, len(l.columns))
	for i, name := range l.columns {
		names[i] = []byte(name)
	}
	return w, w.writeLine(names, make([]bool, len(names)))
}

// Row writes a field for each column; nil is NULL.
func (w *Writer) Row(fields [][]byte) error {
	if w.Format != Binary {
		return w.writeLine(fields, w.forceQuote)
	}
	w.buffer = appendBinaryRow(w.buffer, fields)
	return w.flush()
}

// Finish ends the data.
func (w *Writer) Finish() error {
	if w.Format != Binary {
		return nil
	}
	w.buffer = append(w.buffer, 0xff, 0xff)
	return w.flush()
}

func (w *Writer) writeLine(fields [][]byte, forceQuote []bool) error {
	for i, field := range fields {
		if i > 0 {
			w.buffer = append(w.buffer, w.delimiter)
		}
		switch {
		case field == nil:
			w.buffer = append(w.buffer, w.null...)
		case w.Format == CSV:
			w.buffer = w.appendCSV(w.buffer, field, forceQuote[i])
		default:
			w.buffer = w.appendText(w.buffer, field)
		}
	}
	w.buffer = append(w.buffer, '\n')
	return w.flush()
}

func (w *Writer) flush() error {
	_, err := w.output.Write(w.buffer)
	w.buffer = w.buffer[:0]
	return err
}
