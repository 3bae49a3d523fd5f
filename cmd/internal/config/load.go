package config

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"time"

	"github.com/BurntSushi/toml"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"github.com/robsat/robsat/formats"
	"github.com/robsat/robsat/internal/base/message"
)

const fileName = "config.toml"

// Load reads the named file or, without a name, config.toml in the current directory or else in the user's
// configuration folder. With none of them it returns the defaults.
func Load(path string) (Config, error) {
	if path != "" {
		return read(path)
	}
	own := ""
	if dir, err := os.UserConfigDir(); err == nil {
		own = filepath.Join(dir, "robsat", fileName)
	}
	ownInfo, ownErr := os.Stat(own)
	here, err := os.Stat(fileName)
	liesHere := err == nil && here.Mode().IsRegular()
	if isOwn := liesHere && ownErr == nil && os.SameFile(here, ownInfo); liesHere && !isOwn {
		c, err := read(fileName)
		c.Untrusted = true
		if err != nil {
			err = fmt.Errorf("%w\n(if this %s is another program's, pass --config %s)", err, fileName, os.DevNull)
		}
		return c, err
	}
	if ownErr == nil {
		return read(own)
	}
	return Defaults(), nil
}

func read(path string) (Config, error) {
	c := Defaults()
	data, err := os.ReadFile(path)
	if err != nil {
		return c, message.Unreadable(path, err)
	}
	if decoded, _, err := transform.Bytes(unicode.BOMOverride(transform.Nop), data); err == nil {
		data = decoded
	}
	var root map[string]toml.Primitive
	d := decoder{path: path, lines: make(map[string]int)}
	d.meta, err = toml.Decode(string(data), &root)
	if err != nil {
		bad, _ := errors.AsType[toml.ParseError](err)
		return c, &formats.Error{File: path, Line: max(bad.Position.Line, 1), Reason: cmp.Or(bad.Message, err.Error())}
	}
	d.table(root, reflect.ValueOf(&c).Elem(), nil)
	if len(d.faults) == 0 {
		c.validate(func(key string, err error) {
			if err != nil {
				d.faultf(key, "%s: %v", key, err)
			}
		})
	}
	slices.SortStableFunc(d.faults, func(a, b *formats.Error) int { return cmp.Compare(a.Line, b.Line) })
	var all []error
	for _, fault := range d.faults {
		all = append(all, fault)
	}
	c.Path = path
	c.anchorPaths()
	return c, errors.Join(all...)
}

// decoder fills the settings one key at a time, because the TOML library reports no line for an unknown key.
type decoder struct {
	path   string
	meta   toml.MetaData
	lines  map[string]int
	faults []*formats.Error
}

func (d *decoder) faultf(key, format string, args ...any) {
	line := d.lines[key]
	for other, at := range d.lines { // a table that only its keys imply has no line of its own
		inside := strings.HasPrefix(other, key+".") && at > 0
		earliest := line == 0 || at < line
		if d.lines[key] == 0 && inside && earliest {
			line = at
		}
	}
	d.faults = append(d.faults, &formats.Error{File: d.path, Line: max(line, 1), Reason: fmt.Sprintf(format, args...)})
}

// refusal fails to decode from any value, which makes the library say where that value is.
type refusal struct{}

func (*refusal) UnmarshalTOML(any) error { return errors.ErrUnsupported }

// locate notes the lines of a value and of all that it holds.
func (d *decoder) locate(value toml.Primitive, path []string) {
	bad, _ := errors.AsType[toml.ParseError](d.meta.PrimitiveDecode(value, new(refusal)))
	d.lines[strings.Join(path, ".")] = bad.Position.Line
	for name, inner := range d.members(value, path) {
		d.locate(inner, append(slices.Clip(path), name))
	}
}

// members returns the keys of a table, and nil for any other value.
func (d *decoder) members(value toml.Primitive, path []string) map[string]toml.Primitive {
	members := map[string]toml.Primitive{}
	if kind := d.meta.Type(path...); kind != "Hash" && kind != "" || d.meta.PrimitiveDecode(value, &members) != nil {
		return nil
	}
	return members
}

func (d *decoder) table(members map[string]toml.Primitive, into reflect.Value, path []string) {
	for _, name := range slices.Sorted(maps.Keys(members)) {
		inner := append(slices.Clip(path), name)
		if path == nil {
			d.locate(members[name], inner)
		}
		if into.Kind() == reflect.Map {
			if into.IsNil() {
				into.Set(reflect.MakeMap(into.Type()))
			}
			entry := reflect.New(into.Type().Elem()).Elem()
			d.value(members[name], entry, inner)
			into.SetMapIndex(reflect.ValueOf(name), entry)
		} else if at := slices.Index(keysOf(into.Type()), name); at >= 0 {
			d.value(members[name], into.Field(at), inner)
		} else {
			d.faultf(strings.Join(inner, "."), "unknown key %q; %s", strings.Join(inner, "."), suggestKey(inner, into.Type()))
		}
	}
}

// keysOf returns the keys of a table, whose fields come before any that have none.
func keysOf(table reflect.Type) (keys []string) {
	for field := range table.Fields() {
		if key := field.Tag.Get("toml"); key != "" {
			keys = append(keys, key)
		}
	}
	return keys
}

// suggestKey looks in the same table, unless the key is spelt right and belongs in another.
func suggestKey(path []string, table reflect.Type) string {
	const nearestIs = "the nearest valid key is %q"
	name := path[len(path)-1]
	for section := range reflect.TypeFor[Config]().Fields() {
		if section.Type.Kind() == reflect.Struct && slices.Contains(keysOf(section.Type), name) {
			return fmt.Sprintf(nearestIs, section.Tag.Get("toml")+"."+name)
		}
	}
	nearest := message.Nearest(name, keysOf(table))
	if nearest == "" {
		return "the keys here are " + strings.Join(keysOf(table), ", ")
	}
	return fmt.Sprintf(nearestIs, strings.Join(append(slices.Clip(path[:len(path)-1]), nearest), "."))
}

var expected = map[reflect.Kind]string{
	reflect.Bool: "true or false", reflect.String: "a string", reflect.Float64: "a number", reflect.Slice: "a list of strings",
	reflect.Struct: "a table", reflect.Map: "a table",
	reflect.Int: "a whole number from 0 up", reflect.Int64: "a whole number from 0 up", reflect.Uint64: "a whole number from 0 up",
}

func (d *decoder) value(value toml.Primitive, into reflect.Value, path []string) {
	want := expected[into.Kind()]
	ok := true
	switch {
	case into.Kind() == reflect.Struct || into.Kind() == reflect.Map:
		members := d.members(value, path)
		d.table(members, into, path)
		ok = members != nil
	case into.Type() == reflect.TypeFor[time.Duration]():
		want = `a duration in quotes, such as "30s"`
		ok = d.meta.Type(path...) == "String"
		fallthrough
	default:
		into.SetZero()
		ok = ok && d.meta.PrimitiveDecode(value, into.Addr().Interface()) == nil && !isNegative(into)
	}
	if !ok {
		key := strings.Join(path, ".")
		var given any
		_ = d.meta.PrimitiveDecode(value, &given) // anything fits an interface
		d.faultf(key, "%s must be %s, not %.60q", key, want, fmt.Sprint(given))
	}
}

// isNegative also catches the negative number that the TOML library wraps around into an unsigned one.
func isNegative(v reflect.Value) bool {
	if v.CanUint() {
		return int64(v.Uint()) < 0
	}
	return v.CanInt() && v.Int() < 0
}
