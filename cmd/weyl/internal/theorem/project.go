package theorem

import (
	"bytes"
	"io/fs"
	"strings"
	"text/template"
)

// A Project is what a prover needs to check a claim.
type Project struct {
	Files    map[string][]byte // by slash-separated path
	Main     string            // the file with the statement
	Theorems []string          // their names
	Command  string            // that checks them
}

// Fill gives p its files: those in the folder project of the library, and Main, which the
// library's template of that name, with .tmpl after it, makes of a statement.
func (p *Project) Fill(library fs.FS, functions template.FuncMap, statement any) error {
	main, err := template.New(p.Main+".tmpl").Funcs(functions).ParseFS(library, p.Main+".tmpl")
	if err != nil {
		return err
	}
	var text bytes.Buffer
	if err := main.Execute(&text, statement); err != nil {
		return err
	}
	p.Files = map[string][]byte{p.Main: text.Bytes()}
	return fs.WalkDir(library, "project", func(name string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() {
			p.Files[strings.TrimPrefix(name, "project/")], err = fs.ReadFile(library, name)
		}
		return err
	})
}
