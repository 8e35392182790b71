//go:build !linux

package kv

import "github.com/cockroachdb/pebble/v2/vfs"

func syncYielding(file vfs.File) error { return file.SyncData() }
