// Package bench repeats the experiments of the paper on acyclic transactions.
//
// It starts a private cluster within the process, on real disks and loopback
// connections, and runs one workload under several commit protocols. The
// baselines exist only here, in front of unchanged nodes. docs/experiments.md
// describes the method.
package bench
