package formats

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"

	"go.yaml.in/yaml/v3"
)

// node is a value of a JSON or YAML file. Scalars stay the text that was typed, and a repeated key is kept.
type node struct {
	kind  kind
	at    place
	text  string // of a scalar
	key   string // under which a dictionary holds it
	items []node // of a list or a dictionary
}

type kind int

const (
	null kind = iota
	scalar
	list
	dictionary
)

func (k kind) String() string {
	return [...]string{"nothing", "a single value", "a list", "a dictionary"}[k]
}

// tree parses a file. Python's own way of writing a dictionary is YAML, so that is tried when JSON was only a guess.
func (r *reader) tree(s *source) (node, error) {
	if s.format == fmtYAML {
		return r.yamlTree(s)
	}
	root, err := r.jsonTree(s)
	if err != nil && s.ending != ".json" && r.Format == "" {
		if root, err := r.yamlTree(s); err == nil {
			return root, nil
		}
	}
	return root, err
}

func (r *reader) tooDeep(at place) error {
	return at.errorf("this is nested deeper than the limit of %d (limits.nesting)", r.Limits.Nesting)
}

type jsonParser struct {
	reader  *reader
	file    *source
	decoder *json.Decoder
	line    int
	counted int64 // bytes whose line ends are in line
}

func (r *reader) jsonTree(s *source) (node, error) {
	p := jsonParser{reader: r, file: s, decoder: json.NewDecoder(bytes.NewReader(s.data)), line: 1}
	p.decoder.UseNumber()
	root, err := p.value(0)
	if _, more := p.decoder.Token(); err == nil && !errors.Is(more, io.EOF) {
		err = p.here().errorf("more follows the end of the JSON")
	}
	return root, err
}

func (p *jsonParser) here() place {
	offset := p.decoder.InputOffset()
	p.line += bytes.Count(p.file.data[p.counted:offset], []byte("\n"))
	p.counted = offset
	return p.file.at(p.line)
}

func (p *jsonParser) token() (json.Token, error) {
	token, err := p.decoder.Token()
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		return nil, p.here().errorf("the JSON is cut short")
	} else if err != nil {
		return nil, p.here().errorf("this is not JSON: %v", err)
	}
	return token, nil
}

func (p *jsonParser) value(depth int) (node, error) {
	token, err := p.token()
	n := node{at: p.here()}
	switch token := token.(type) {
	case nil:
		return n, err
	case string:
		n.kind, n.text = scalar, token
		return n, nil
	case json.Delim:
		if n.kind = list; token == '{' {
			n.kind = dictionary
		}
	default:
		n.kind, n.text = scalar, fmt.Sprint(token)
		return n, nil
	}
	if depth == p.reader.Limits.Nesting {
		return n, p.reader.tooDeep(n.at)
	}
	for p.decoder.More() {
		var key json.Token
		if n.kind == dictionary {
			if key, err = p.token(); err != nil {
				return n, err
			}
		}
		item, err := p.value(depth + 1)
		if err != nil {
			return n, err
		}
		item.key, _ = key.(string)
		n.items = append(n.items, item)
	}
	_, err = p.token()
	return n, err
}

var yamlErrorLine = pattern(`^yaml: (?:line (\d+): )?`)

func (r *reader) yamlTree(s *source) (node, error) {
	var document, another yaml.Node
	decoder := yaml.NewDecoder(bytes.NewReader(s.data))
	if err := decoder.Decode(&document); err != nil {
		line, reason := 1, err.Error()
		if found := yamlErrorLine().FindStringSubmatch(reason); found != nil {
			line, _ = strconv.Atoi(found[1])
			reason = reason[len(found[0]):]
		}
		return node{}, s.at(max(line, 1)).errorf("this is not YAML: %s", reason)
	}
	if err := decoder.Decode(&another); !errors.Is(err, io.EOF) && (err != nil || another.Content[0].Tag != "!!null") {
		return node{}, s.at(max(another.Line, 1)).errorf("more follows the first YAML document")
	}
	// Aliases can make a few lines stand for billions of values.
	budget := min(r.Limits.Entries+4*int64(r.Limits.Agents), 1_000_000+20*int64(len(s.data)))
	return r.fromYAML(s, document.Content[0], 0, &budget)
}

func (r *reader) fromYAML(s *source, y *yaml.Node, depth int, budget *int64) (node, error) {
	n := node{at: s.at(y.Line)}
	if y.Kind == yaml.AliasNode {
		y = y.Alias
	}
	switch *budget--; {
	case *budget < 0:
		return n, n.at.errorf("with its aliases expanded, the YAML has too many values")
	case y.Kind == yaml.ScalarNode && y.Value == "" && y.Tag == "!!null":
		return n, nil
	case y.Kind == yaml.ScalarNode:
		n.kind, n.text = scalar, y.Value
		return n, nil
	case depth == r.Limits.Nesting:
		return n, r.tooDeep(n.at)
	}
	step := 1
	if n.kind = list; y.Kind == yaml.MappingNode {
		n.kind, step = dictionary, 2
	}
	for i := 0; i+step <= len(y.Content); i += step {
		item, err := r.fromYAML(s, y.Content[i+step-1], depth+1, budget)
		if err != nil {
			return n, err
		}
		if key := y.Content[i]; n.kind == dictionary {
			if item.at.line = key.Line; key.Kind == yaml.AliasNode {
				key = key.Alias
			}
			if item.key = key.Value; key.Kind != yaml.ScalarNode || strings.HasPrefix(key.Tag, "!!merge") {
				return n, item.at.errorf("this key is not a plain name; couples and merged dictionaries are not supported")
			}
		}
		n.items = append(n.items, item)
	}
	return n, nil
}
