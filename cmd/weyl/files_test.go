package main

import (
	"os"
	"path/filepath"
	"testing"
)

func TestWriteFileKeepsLinksAndPermissions(t *testing.T) {
	dir := t.TempDir()
	target, link := filepath.Join(dir, "target"), filepath.Join(dir, "link")
	if err := os.WriteFile(target, []byte("old and longer"), 0o600); err != nil {
		t.Fatal(err)
	}
	if err := os.Symlink(target, link); err != nil {
		t.Skip(err)
	}
	before, _ := os.Stat(target)
	if err := writeFile(link, []byte("new")); err != nil {
		t.Fatal(err)
	}
	content, _ := os.ReadFile(target)
	after, _ := os.Stat(target)
	entries, _ := os.ReadDir(dir)
	if string(content) != "new" || after.Mode() != before.Mode() || len(entries) != 2 {
		t.Errorf("content %q, mode %v, directory %v", content, after.Mode(), entries)
	}
}
