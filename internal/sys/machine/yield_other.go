//go:build !linux

package machine

// Yield lets another thread have this core. It does so only on Linux.
func Yield() {}
