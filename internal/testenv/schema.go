package testenv

import (
	"bytes"
	"os"
	"path/filepath"

	"github.com/santhosh-tekuri/jsonschema/v6"
)

// CheckSchema validates a JSON document against schemas/NAME.schema.json. The published schemas allow for fields
// that later versions add. This check does not, so that none goes undescribed.
func CheckSchema(name string, document []byte) error {
	compiler := jsonschema.NewCompiler()
	compiler.UseLoader(strictLoader{})
	schema, err := compiler.Compile(filepath.Join(Root(), "schemas", name+".schema.json"))
	if err != nil {
		return err
	}
	value, err := jsonschema.UnmarshalJSON(bytes.NewReader(document))
	if err != nil {
		return err
	}
	return schema.Validate(value)
}

type strictLoader struct{}

func (strictLoader) Load(url string) (any, error) {
	path, err := jsonschema.FileLoader{}.ToFile(url)
	if err != nil {
		return nil, err
	}
	text, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	schema, err := jsonschema.UnmarshalJSON(bytes.NewReader(text))
	closeObjects(schema)
	return schema, err
}

func closeObjects(schema any) {
	node, _ := schema.(map[string]any)
	if node["type"] != nil && node["properties"] != nil && node["additionalProperties"] == nil {
		node["additionalProperties"] = false
	}
	for _, child := range node {
		closeObjects(child)
	}
}
