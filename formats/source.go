package formats

import (
	"bytes"
	"compress/gzip"
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/robsat/robsat/internal/message"
)

// source is the content of one file: a workbook, or UTF-8 text whose lines end in LF or CRLF.
type source struct {
	name   string
	ending string // in lower case, without a .gz
	format string
	data   []byte
	mapped []byte // the file's mapping, of which data may be a part
}

func (s *source) at(line int) place { return place{s.name, line} }

func (s *source) isWorkbook() bool { return bytes.HasPrefix(s.data, []byte("PK\x03\x04")) }

// load reads a file, unpacks it and decodes it.
func (r *reader) load(path string) (*source, error) {
	s := &source{name: path, ending: filepath.Ext(strings.TrimSuffix(strings.ToLower(path), ".gz"))}
	r.open = append(r.open, s)
	err := message.Unreadable(path, r.fetch(s, path))
	if err == nil && bytes.HasPrefix(s.data, []byte("\x1f\x8b")) {
		err = r.unpack(s)
	}
	if err == nil && !s.isWorkbook() {
		err = r.decode(s)
	}
	return s, err
}

func (r *reader) fetch(s *source, path string) (err error) {
	stream := r.Stdin
	switch {
	case path != "-":
		file, err := os.Open(path)
		if err != nil {
			return err
		}
		defer file.Close() //nolint:errcheck // it is only read
		if s.mapped = mapFile(file); s.mapped != nil {
			s.data = s.mapped
			return nil
		}
		stream = file
	case r.usedStdin:
		return errors.New("only one file can come from standard input")
	default:
		s.name, r.usedStdin = "stdin", true
		if stream == nil {
			stream = os.Stdin
		}
	}
	if s.data, err = io.ReadAll(io.LimitReader(stream, r.Limits.UnpackedBytes+1)); int64(len(s.data)) > r.Limits.UnpackedBytes {
		return r.tooLarge(s)
	}
	return err
}

func (r *reader) tooLarge(s *source) error {
	return s.at(1).errorf("it holds more than the limit of %d bytes (limits.unpacked_bytes)", r.Limits.UnpackedBytes)
}

// unpack measures before it allocates, so that a small file that unpacks without end costs no memory.
func (r *reader) unpack(s *source) error {
	var size int64
	packed, err := gzip.NewReader(bytes.NewReader(s.data))
	if err == nil {
		size, err = io.Copy(io.Discard, io.LimitReader(packed, r.Limits.UnpackedBytes+1))
	}
	if size > r.Limits.UnpackedBytes {
		return r.tooLarge(s)
	}
	if err == nil {
		err = packed.Reset(bytes.NewReader(s.data))
	}
	if err == nil {
		s.data = make([]byte, size)
		_, err = io.ReadFull(packed, s.data)
	}
	if err != nil {
		return s.at(1).errorf("the gzip data is damaged or cut short: %v", err)
	}
	return nil
}

// wideEncoding recognises UTF-16 and UTF-32 by their mark, and UTF-16 also by the zero half of its ASCII characters.
func wideEncoding(data []byte) encoding.Encoding {
	var zeros [2]int
	head := data[:min(len(data), 512)]
	for i, c := range head {
		if c == 0 {
			zeros[i%2]++
		}
	}
	switch has := func(mark string) bool { return bytes.HasPrefix(data, []byte(mark)) }; {
	case has("\xff\xfe\x00\x00") || has("\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)
	case has("\xff\xfe") || has("\xfe\xff") || zeros[1] > len(head)/8+4*zeros[0]:
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case zeros[0] > len(head)/8+4*zeros[1]:
		return unicode.UTF16(unicode.BigEndian, unicode.UseBOM)
	}
	return nil
}

func (r *reader) decode(s *source) (err error) {
	if bytes.HasPrefix(s.data, []byte("\xd0\xcf\x11\xe0")) {
		return s.at(1).errorf("this is an old or a password-protected Excel file: save it as plain .xlsx or .csv")
	}
	if wide := wideEncoding(s.data); wide != nil {
		s.data, err = wide.NewDecoder().Bytes(s.data)
	}
	s.data = bytes.TrimRight(bytes.TrimLeft(s.data, "\ufeff"), "\x1a")
	if err != nil || bytes.IndexByte(s.data[:min(len(s.data), 4096)], 0) >= 0 {
		return s.at(1).errorf("this is not text, a workbook or gzip")
	}
	valid, loneReturns := survey(s.data)
	if loneReturns {
		s.data = bytes.ReplaceAll(bytes.ReplaceAll(s.data, []byte("\r\n"), []byte("\n")), []byte("\r"), []byte("\n"))
	}
	if !valid {
		line := 1
		for text := range bytes.Lines(s.data) {
			if !utf8.Valid(text) {
				break
			}
			line++
		}
		r.warnf(s.at(line), "this is not UTF-8, so the file was read as Windows-1252")
		s.data, err = charmap.Windows1252.NewDecoder().Bytes(s.data)
	}
	if len(bytes.TrimSpace(s.data)) == 0 {
		return s.at(1).errorf("the file is empty")
	}
	return err
}

// survey reports whether text is valid UTF-8, and whether some line of it ends in CR alone.
func survey(data []byte) (valid, loneReturns bool) {
	pieces := splitAtLines(data)
	invalid, lone := make([]bool, len(pieces)), make([]bool, len(pieces))
	inParallel(len(pieces), func(i int) {
		piece := pieces[i]
		invalid[i] = !utf8.Valid(piece)
		for found := true; found && !lone[i]; {
			_, piece, found = bytes.Cut(piece, []byte("\r"))
			lone[i] = found && !bytes.HasPrefix(piece, []byte("\n"))
		}
	})
	valid = true
	for i := range pieces {
		valid, loneReturns = valid && !invalid[i], loneReturns || lone[i]
	}
	return valid, loneReturns
}

// The names of the formats, which package formats releases.
const (
	fmtText           = "text"
	fmtJSON           = "json"
	fmtYAML           = "yaml"
	fmtCSV            = "csv"
	fmtTSV            = "tsv"
	fmtXLSX           = "xlsx"
	fmtRanks          = "ranks"
	fmtScores         = "scores"
	fmtDZN            = "dzn"
	fmtTextMarriage   = "text-sm"
	fmtTextHospitals  = "text-hr"
	fmtTextManyToMany = "text-mm"
	fmtTextLists      = "text-lists"
)

// Release says that the text from first to last has been read. It stays readable.
func (s *source) Release(first, last []byte) { release(s.mapped, first, last) }
