package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

// TestManual runs the commands of the ```console blocks, each page in a fresh
// directory, and compares what they print. In a page, "..." stands for any
// text. Commands that build or fetch are left to CI.
func TestManual(t *testing.T) {
	if _, err := exec.LookPath("sh"); err != nil {
		t.Skip("the commands are written for a POSIX shell")
	}
	pages, err := filepath.Glob("../../docs/*.md")
	if err != nil {
		t.Fatal(err)
	}
	for _, page := range append(pages, "../../README.md") {
		t.Run(filepath.Base(page), func(t *testing.T) {
			t.Parallel()
			content, err := os.ReadFile(page)
			if err != nil {
				t.Fatal(err)
			}
			dir, ran := t.TempDir(), 0
			for _, e := range examples(string(content)) {
				command := strings.NewReplacer("go run ./cmd/weyl", "weyl", "bin/weyl", "weyl").Replace(e.command)
				if regexp.MustCompile(`^(go|git|make|cd) `).MatchString(command) {
					continue
				}
				shell := exec.Command("sh", "-c", command)
				shell.Dir, shell.Env = dir, append(os.Environ(), "GORACE="+raceOptions)
				got, err := shell.CombinedOutput()
				if failureShown := strings.Contains(e.output, "weyl: "); !e.matches(string(got)) || err != nil && !failureShown {
					t.Errorf("$ %s\n%s(error %v), but the page shows\n%s", e.command, got, err, e.output)
				}
				ran++
			}
			if ran == 0 && filepath.Base(page) == "README.md" {
				t.Error("no command was run")
			}
		})
	}
}

type example struct{ command, output string }

func examples(page string) []example {
	var all []example
	for _, block := range regexp.MustCompile("(?s)```console(\n.*?\n)```").FindAllStringSubmatch(page, -1) {
		for _, text := range strings.Split(strings.TrimSuffix(block[1], "\n"), "\n$ ")[1:] {
			command, output, _ := strings.Cut(text+"\n", "\n")
			all = append(all, example{command, output})
		}
	}
	return all
}

func (e example) matches(got string) bool {
	pattern := strings.ReplaceAll(regexp.QuoteMeta(e.output), `\.\.\.`, ".*")
	return regexp.MustCompile("(?s)^" + pattern + "$").MatchString(got)
}
