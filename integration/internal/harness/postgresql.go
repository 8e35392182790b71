package harness

import (
	"net"
	"os"
	"os/exec"
	"os/user"
	"strconv"
	"syscall"
	"testing"
)

// StartPostgreSQL runs a new PostgreSQL in the C collation and UTC, without syncs
// unless the settings, such as "fsync=on", say otherwise.
func StartPostgreSQL(t testing.TB, settings ...string) *Server {
	t.Helper()
	// Not t.TempDir, whose parent is closed to other users.
	dir, err := os.MkdirTemp("", "postgresql")
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		if err := os.RemoveAll(dir); err != nil {
			t.Error(err)
		}
	})
	owner := unprivilegedOwner(t, dir)
	command := func(name string, args ...string) *exec.Cmd {
		command := exec.Command(Program(t, name), args...)
		command.Dir, command.SysProcAttr = dir, &syscall.SysProcAttr{Credential: owner}
		return command
	}
	Run(t, command("initdb", "-D", dir, "-U", "postgres", "-A", "trust", "-E", "UTF8", "--locale=C", "--no-sync"))

	server := &Server{Name: "postgresql", Address: FreeAddress(t)}
	host, port, _ := net.SplitHostPort(server.Address)
	args := []string{"-D", dir, "-h", host, "-p", port, "-k", ""}
	for _, setting := range append([]string{"fsync=off", "timezone=UTC", "jit=off"}, settings...) {
		args = append(args, "-c", setting)
	}
	server.Process = Start(t, command("postgres", args...))
	server.await(t)
	return server
}

// unprivilegedOwner hands dir to the user postgres if we are root, as whom PostgreSQL will not run.
func unprivilegedOwner(t testing.TB, dir string) *syscall.Credential {
	t.Helper()
	if os.Geteuid() != 0 {
		return nil
	}
	account, err := user.Lookup("postgres")
	if err != nil {
		Missing(t, "the user postgres")
	}
	uid, _ := strconv.Atoi(account.Uid)
	gid, _ := strconv.Atoi(account.Gid)
	if err := os.Chown(dir, uid, gid); err != nil {
		t.Fatal(err)
	}
	return &syscall.Credential{Uid: uint32(uid), Gid: uint32(gid)}
}
