package exec

import "github.com/warpsql/warpsql/sqlfront/internal/types"

const (
	// A partition is chosen by the high bits of a hash, as a table's slots go by the low ones.
	partitionCount = 256
	partitionShift = 23

	partitionBlockSize = 8 << 10
)

// partitions sorts rows into groups by their hashes, in one temporary file. Its
// zero value is empty. Add all the rows, and then open and read each partition.
type partitions struct {
	file  spillFile
	parts []partition

	// unread is what is left of the open partition, beyond the block in decoder.
	unread  partition
	reader  spillReader
	decoder datumDecoder
}

// partition holds whole encoded rows in its blocks, and then in its tail.
type partition struct {
	rows   int
	blocks []extent
	tail   []byte
}

func (p *partitions) close() {
	p.file.close()
	*p = partitions{}
}

func (p *partitions) add(run *Run, hash uint32, row []types.Datum) error {
	if p.parts == nil {
		p.parts = make([]partition, partitionCount)
	}
	part := &p.parts[hash>>partitionShift%partitionCount]
	part.rows++
	if part.tail = appendDatums(part.tail, row); len(part.tail) < partitionBlockSize {
		return nil
	}
	block, err := p.file.write(run, part.tail)
	if part.blocks, part.tail = append(part.blocks, block), part.tail[:0]; cap(part.tail) > 2*partitionBlockSize {
		part.tail = nil
	}
	return err
}

func (p *partitions) open(index int) { p.unread, p.decoder = p.parts[index], datumDecoder{} }

// next decodes a row of the open partition, and reports whether there was one.
func (p *partitions) next(run *Run, row []types.Datum) (_ bool, err error) {
	if err := run.Tick(); err != nil || p.unread.rows == 0 {
		return false, err
	}
	switch blocks := p.unread.blocks; {
	case len(p.decoder.data) > 0:
	case len(blocks) == 0:
		p.decoder.data = p.unread.tail
	default:
		if p.decoder.data, err = p.reader.bytes(&p.file, blocks[0].start, blocks[0].end); err != nil {
			return false, err
		}
		p.unread.blocks = blocks[1:]
	}
	p.unread.rows--
	p.decoder.fill(row)
	return p.decoder.err == nil, p.decoder.err
}
