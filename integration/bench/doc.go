// Package bench takes the measurements of docs/performance.md, and rewrites that
// page's tables and plots.
//
// Each benchmark and sub-benchmark may be run alone, and then rewrites only its
// own rows. Run them with -benchtime 1x: they repeat and time their own work.
// Those that watch a process's memory need Linux.
package bench
