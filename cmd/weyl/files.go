package main

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
)

// checkOutput says, before the work is done, why writeFile would fail or would
// overwrite one of the inputs. An empty path is no output.
func checkOutput(path string, inputs ...string) error {
	if path == "" {
		return nil
	}
	info, err := os.Stat(path)
	for _, arg := range inputs {
		if other, otherErr := os.Stat(arg); err == nil && otherErr == nil && os.SameFile(info, other) {
			return fmt.Errorf("cannot write %s: it is the input", path)
		}
	}
	switch {
	case err == nil && info.IsDir():
		return fmt.Errorf("cannot write %s: it is a directory", path)
	case err == nil && !info.Mode().IsRegular():
		return nil
	}
	file, err := createBeside(followLinks(path))
	if err != nil {
		return writeError(path, err)
	}
	return cmp.Or(file.Close(), os.Remove(file.Name()))
}

// writeFile writes the file whole, or leaves what was there.
func writeFile(path string, data []byte) error {
	old, err := os.Stat(path)
	if err == nil && !old.Mode().IsRegular() { // a pipe or a device cannot be replaced
		return writeError(path, os.WriteFile(path, data, 0o666))
	}
	target := followLinks(path)
	file, err := createBeside(target)
	if err != nil {
		return writeError(path, err)
	}
	if _, err = file.Write(data); err == nil && old != nil {
		err = file.Chmod(old.Mode().Perm())
	}
	if err = cmp.Or(err, file.Sync(), file.Close()); err == nil {
		err = os.Rename(file.Name(), target)
	}
	if err != nil {
		os.Remove(file.Name())
	}
	return writeError(path, err)
}

func followLinks(path string) string {
	if target, err := filepath.EvalSymlinks(path); err == nil {
		return target
	}
	return path
}

// createBeside is os.CreateTemp with the permissions of an ordinary new file.
func createBeside(path string) (*os.File, error) {
	name := filepath.Join(filepath.Dir(path), fmt.Sprintf(".weyl-%016x", rand.Uint64()))
	return os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
}

func writeError(path string, err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	}
	if err != nil {
		return fmt.Errorf("cannot write %s: %w", path, err)
	}
	return nil
}

// makeEmptyDir makes sure of a directory with nothing in it, so that no old file can pass for a new one. An empty path is no output.
func makeEmptyDir(path string) error {
	if path == "" {
		return nil
	}
	if entries, _ := os.ReadDir(path); len(entries) > 0 {
		return fmt.Errorf("cannot write to %s: the directory is not empty", path)
	}
	return writeError(path, os.MkdirAll(path, 0o777))
}

// hasContent reports whether path is an ordinary file that is not empty.
func hasContent(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.Mode().IsRegular() && info.Size() > 0
}
