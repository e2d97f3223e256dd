//go:build !linux

package main

func reserveHugePages() bool { return false }
