package check

import (
	"bytes"
	"encoding/json"
	"strings"
)

const (
	version    = 2 // the latest; each earlier one is a part of it
	maxNesting = 16
	maxBits    = 1 << 24
	maxDegree  = 1 << 61 // also of counts and multiplicities, so that two can be added
)

// envelope is the part of the format that all kinds share.
type envelope struct {
	Version        int `json:"weyl_certificate"`
	Kind           string
	Input, Witness json.RawMessage
	Region         *Region
	Roots          []Root
	Tally          *Tally
	Radii          *Radii
	Claim          *Claim
	Match          *matchText
}

// A Root is a closed disc as a certificate prints it, and what is claimed of it.
type Root struct {
	Re       string `json:"re"`
	Im       string `json:"im"`
	Radius   string `json:"radius"`
	Count    int64  `json:"count"`              // the disc holds exactly this many roots, with multiplicity
	Real     bool   `json:"real"`               // they are real
	Boundary bool   `json:"boundary,omitempty"` // they are not claimed to lie in the region
}

func (c *checker) readEnvelope(data []byte) {
	var head struct {
		Version int `json:"weyl_certificate"`
	}
	err := json.Unmarshal(data, &head)
	expect(err == nil, "%v", err)
	expect(head.Version != 0, `no "weyl_certificate" field`)
	expect(head.Version >= 1 && head.Version <= version, "version %d, and this checker knows versions 1 to %d", head.Version, version)
	expectPlainKeys(data)
	c.file = decode[envelope](data, "the top level")
	c.since(2, c.file.Tally != nil || c.file.Radii != nil, "a tally or a list of radii")
}

// since refuses a field or kind, if it is used, in a file of a version before the one that brought it.
func (c *checker) since(version int, used bool, what string) {
	expect(!used || c.file.Version >= version, "%s needs version %d", what, version)
}

// decode reads one part of a certificate, and allows no unknown field in it. A key is the name of its field, in lower case.
func decode[T any](data []byte, part string) (value T) {
	decoder := json.NewDecoder(bytes.NewReader(data))
	decoder.DisallowUnknownFields()
	expect(len(data) > 0, "%s is missing", part)
	err := decoder.Decode(&value)
	expect(err == nil, "in %s: %v", part, err)
	return value
}

// expectPlainKeys makes sure that every JSON reader sees what this one sees.
// Readers differ on repeated keys, and Go's ignores case, so a key must be
// lower case, unescaped and unique in its object. The data is valid JSON.
func expectPlainKeys(data []byte) {
	var open []map[string]bool // the keys of each open object or array
	var last []byte            // the latest string
	for i := 0; i < len(data); i++ {
		switch data[i] {
		case '{', '[':
			open = append(open, nil)
			expect(len(open) <= maxNesting, "nested too deeply at byte %d", i)
		case '}', ']':
			open = open[:len(open)-1]
		case '"':
			length := bytes.IndexAny(data[i+1:], `"\`)
			expect(data[i+1+length] == '"', "an escape in the string at byte %d", i)
			last = data[i+1 : i+1+length]
			i += length + 1
		case ':':
			key, top := string(last), len(open)-1
			plain := strings.Trim(key, "abcdefghijklmnopqrstuvwxyz_") == ""
			expect(plain && !open[top][key], "key %.40q before byte %d is repeated or not lower case", key, i)
			if open[top] == nil {
				open[top] = map[string]bool{}
			}
			open[top][key] = true
		}
	}
}

// precision validates a number of bits that a witness asks for. A cancellation
// of many bits comes from long numbers or from many steps, which take room.
func (c *checker) precision(bits int) int {
	expect(bits >= 2, "a precision of %d bits", bits)
	limit(bits <= maxBits, "a precision above 2^24 bits")
	limit(int64(bits) <= 1<<14+16*c.size, "a precision out of all proportion to its size")
	return bits
}
