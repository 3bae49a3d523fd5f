// Package tree reads JSON and YAML, and writes JSON.
package tree

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/robsat/robsat/formats/internal/lexicon"
	"github.com/robsat/robsat/formats/internal/source"
)

// Node is a value of a JSON or YAML file. Scalars stay the text that was typed, and a repeated key is kept.
type Node struct {
	kind  kind
	At    source.Place
	text  string // of a scalar
	key   string // under which a dictionary holds it
	items []Node // of a list or a dictionary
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

// Parse parses a file. Python's own way of writing a dictionary is YAML, so that is tried when JSON was only a guess.
func Parse(r *source.Reader, s *source.File) (Node, error) {
	if s.Format == source.YAML {
		return yamlTree(r, s)
	}
	root, err := jsonTree(r, s)
	if err != nil && s.Ending != ".json" && r.Format == "" {
		if root, err := yamlTree(r, s); err == nil {
			return root, nil
		}
	}
	return root, err
}

type jsonParser struct {
	reader  *source.Reader
	file    *source.File
	decoder *json.Decoder
	line    int
	counted int64 // bytes whose line ends are in line
}

func jsonTree(r *source.Reader, s *source.File) (Node, error) {
	p := jsonParser{reader: r, file: s, decoder: json.NewDecoder(bytes.NewReader(s.Data)), line: 1}
	p.decoder.UseNumber()
	root, err := p.value(0)
	if _, more := p.decoder.Token(); err == nil && !errors.Is(more, io.EOF) {
		err = p.here().Errorf("more follows the end of the JSON")
	}
	return root, err
}

func (p *jsonParser) here() source.Place {
	offset := p.decoder.InputOffset()
	p.line += bytes.Count(p.file.Data[p.counted:offset], []byte("\n"))
	p.counted = offset
	return p.file.At(p.line)
}

func (p *jsonParser) token() (json.Token, error) {
	token, err := p.decoder.Token()
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		return nil, p.here().Errorf("the JSON is cut short")
	} else if err != nil {
		return nil, p.here().Errorf("this is not JSON: %v", err)
	}
	return token, nil
}

func (p *jsonParser) value(depth int) (Node, error) {
	token, err := p.token()
	n := Node{At: p.here()}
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
		return n, p.reader.TooDeep(n.At)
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

var yamlErrorLine = lexicon.Pattern(`^yaml: (?:line (\d+): )?`)

func yamlTree(r *source.Reader, s *source.File) (Node, error) {
	var document, another yaml.Node
	decoder := yaml.NewDecoder(bytes.NewReader(s.Data))
	if err := decoder.Decode(&document); err != nil {
		line, reason := 1, err.Error()
		if found := yamlErrorLine().FindStringSubmatch(reason); found != nil {
			line, _ = strconv.Atoi(found[1])
			reason = reason[len(found[0]):]
		}
		return Node{}, s.At(max(line, 1)).Errorf("this is not YAML: %s", reason)
	}
	if err := decoder.Decode(&another); !errors.Is(err, io.EOF) && (err != nil || another.Content[0].Tag != "!!null") {
		return Node{}, s.At(max(another.Line, 1)).Errorf("more follows the first YAML document")
	}
	// Aliases can make a few lines stand for billions of values.
	budget := min(r.Limits.Entries+4*int64(r.Limits.Agents), 1_000_000+20*int64(len(s.Data)))
	return fromYAML(r, s, document.Content[0], 0, &budget)
}

func fromYAML(r *source.Reader, s *source.File, y *yaml.Node, depth int, budget *int64) (Node, error) {
	n := Node{At: s.At(y.Line)}
	if y.Kind == yaml.AliasNode {
		y = y.Alias
	}
	switch *budget--; {
	case *budget < 0:
		return n, n.At.Errorf("with its aliases expanded, the YAML has too many values")
	case y.Kind == yaml.ScalarNode && y.Value == "" && y.Tag == "!!null":
		return n, nil
	case y.Kind == yaml.ScalarNode:
		n.kind, n.text = scalar, y.Value
		return n, nil
	case depth == r.Limits.Nesting:
		return n, r.TooDeep(n.At)
	}
	step := 1
	if n.kind = list; y.Kind == yaml.MappingNode {
		n.kind, step = dictionary, 2
	}
	for i := 0; i+step <= len(y.Content); i += step {
		item, err := fromYAML(r, s, y.Content[i+step-1], depth+1, budget)
		if err != nil {
			return n, err
		}
		if key := y.Content[i]; n.kind == dictionary {
			if item.At.Line = key.Line; key.Kind == yaml.AliasNode {
				key = key.Alias
			}
			if item.key = key.Value; key.Kind != yaml.ScalarNode || strings.HasPrefix(key.Tag, "!!merge") {
				return n, item.At.Errorf("this key is not a plain name; couples and merged dictionaries are not supported")
			}
		}
		n.items = append(n.items, item)
	}
	return n, nil
}
