package files

// This file cuts a CSV file into pieces, and turns their bytes into UTF-8.

import (
	"bufio"
	"bytes"
	"cmp"
	"compress/gzip"
	"errors"
	"io"
	"os"
	"strings"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"graphspine/gopkg/graph"
)

const (
	// csvPieceBytes is the usual length of the ranges of bytes that a CSV file is cut into.
	csvPieceBytes = 16 << 20
	// csvBytesPerRow is a guess at the length of a line, until the file is surveyed.
	csvBytesPerRow = 20
	// A sample has so many lines, or so many bytes if that is less.
	sampleLines, sampleBytes = 2500, 4 << 20
)

// csvPieces cuts a file into ranges of bytes. A compressed one can be read only from its start.
func (format Format) csvPieces(f *os.File, file Piece) (pieces []Piece) {
	length := cmp.Or(format.PieceBytes, csvPieceBytes)
	if isCompressed(f) {
		length = file.Size
	}
	for start := int64(0); start == 0 || start < file.Size; start += length {
		file.Part, file.Start, file.End = len(pieces), start, min(start+length, file.Size)
		file.Rows = int((file.End - start) / csvBytesPerRow)
		pieces = append(pieces, file)
	}
	return pieces
}

func isCompressed(f *os.File) bool {
	var opening [2]byte
	_, _ = f.ReadAt(opening[:], 0) // If the file is unreadable, reading its rows will say so.
	return string(opening[:]) == "\x1f\x8b"
}

// unpacked returns a range of a file's bytes, or what they expand to.
func unpacked(f *os.File, start, end int64) (io.Reader, error) {
	section := io.NewSectionReader(f, start, end-start)
	if start == 0 && isCompressed(f) {
		return gzip.NewReader(bufio.NewReader(section))
	}
	return section, nil
}

// Sample returns the start of a piece's file, unpacked but not decoded, and whether that is all.
func (r Roots) Sample(piece Piece, format Format) (sample []byte, isWhole bool, err error) {
	err = r.withFile(piece, func(f *os.File) error {
		content, err := unpacked(f, 0, piece.Size)
		var read bytes.Buffer
		for lines := 0; err == nil && lines < sampleLines && read.Len() < sampleBytes; {
			before := read.Len()
			_, err = io.CopyN(&read, content, 1<<16)
			added := read.Bytes()[before:]
			lines += max(bytes.Count(added, []byte("\n")), bytes.Count(added, []byte("\r")))
		}
		if sample, isWhole = read.Bytes(), errors.Is(err, io.EOF); err != nil && !isWhole {
			return format.blame(piece, err)
		}
		return nil
	})
	return sample, isWhole, err
}

// text returns a range of the bytes of a piece's file as UTF-8, without a byte-order mark. What is
// not text in the file's encoding stays invalid, so that the parser names its line.
func (piece Piece) text(f *os.File, start, end int64) (io.Reader, error) {
	content, err := unpacked(f, start, end)
	if err != nil {
		return nil, err
	}
	if name := piece.Description.Encoding; name != "utf-8" {
		found, err := encodingNamed(name)
		if err != nil {
			return nil, err
		}
		content = strictReader{found.NewDecoder().Reader(content)}
	}
	buffered := bufio.NewReader(content)
	const mark = "\ufeff"
	if opening, _ := buffered.Peek(len(mark)); start == 0 && string(opening) == mark {
		_, _ = buffered.Discard(len(mark)) // These bytes are in the buffer.
	}
	return buffered, nil
}

// encodingNamed returns the encoding that has a name in Python.
func encodingNamed(name string) (encoding.Encoding, error) {
	switch name {
	case "utf-16":
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), nil
	case "utf-32":
		return utf32.UTF32(utf32.LittleEndian, utf32.UseBOM), nil
	case "utf-32-le":
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM), nil
	case "utf-32-be":
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM), nil
	}
	onTheWeb := strings.NewReplacer("-16-", "-16", "cp932", "ms932", "cp949", "euc-kr", "euc_", "euc-",
		"mac-roman", "macintosh").Replace(name)
	found, err := htmlindex.Get(onTheWeb)
	if err != nil {
		return nil, graph.WithRemedies(graph.Errorf("workers do not read the encoding %s", name),
			"convert the file to UTF-8")
	}
	return found, nil
}

// strictReader spoils the character that a decoder puts in place of bytes that it cannot read.
type strictReader struct{ decoded io.Reader }

func (r strictReader) Read(into []byte) (int, error) {
	size, err := r.decoded.Read(into)
	if at := bytes.Index(into[:size], []byte("\ufffd")); at >= 0 {
		into[at] = 0xff
	}
	return size, err
}

// lineStart returns the offset of the first line that starts at or after an offset, or else the
// size of the file.
func lineStart(f *os.File, offset, size int64) int64 {
	if offset == 0 || offset >= size {
		return min(offset, size)
	}
	// A line starts at the offset itself if the byte before it ends one.
	reader := bufio.NewReader(io.NewSectionReader(f, offset-1, size))
	for ; ; offset++ {
		b, err := reader.ReadByte()
		if err != nil {
			return size
		}
		if next, _ := reader.Peek(1); b == '\n' || b == '\r' && string(next) != "\n" {
			return offset
		}
	}
}
