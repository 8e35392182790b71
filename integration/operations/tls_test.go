package operations

import (
	"crypto/ecdsa"
	"crypto/elliptic"
	"crypto/rand"
	"crypto/tls"
	"crypto/x509"
	"encoding/pem"
	"fmt"
	"net"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/warpsql/warpsql/integration/internal/harness"
)

func writeFile(t *testing.T, content []byte) (path string) {
	t.Helper()
	path = filepath.Join(t.TempDir(), "file")
	if err := os.WriteFile(path, content, 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

// certificate is self-signed, for 127.0.0.1.
type certificate struct {
	file, keyFile string
	pool          *x509.CertPool
}

func newCertificate(t *testing.T) certificate {
	t.Helper()
	key, err := ecdsa.GenerateKey(elliptic.P256(), rand.Reader)
	if err != nil {
		t.Fatal(err)
	}
	template := &x509.Certificate{IPAddresses: []net.IP{net.IPv4(127, 0, 0, 1)}, NotAfter: time.Now().Add(time.Hour)}
	template.Subject.CommonName = "127.0.0.1"
	signed, err := x509.CreateCertificate(rand.Reader, template, template, key.Public(), key)
	if err != nil {
		t.Fatal(err)
	}
	private, err := x509.MarshalPKCS8PrivateKey(key)
	if err != nil {
		t.Fatal(err)
	}
	public, pool := pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: signed}), x509.NewCertPool()
	pool.AppendCertsFromPEM(public)
	return certificate{writeFile(t, public), writeFile(t, pem.EncodeToMemory(&pem.Block{Type: "PRIVATE KEY", Bytes: private})), pool}
}

func TestOneCertificateServesSQLAndHTTPS(t *testing.T) {
	own, other := newCertificate(t), newCertificate(t)
	sqlAddress, httpAddress := harness.FreeAddress(t), harness.FreeAddress(t)
	harness.Start(t, exec.Command(harness.Binary(t), "serve", "--data", t.TempDir(), "--listen", sqlAddress, "--http", httpAddress,
		"--tls-cert", own.file, "--tls-key", own.keyFile, "--password-file", writeFile(t, []byte("sesame\n"))))

	query := func(password string, trusted certificate) error {
		command := exec.Command(harness.Binary(t), "sql", "-c", "SELECT 1", "--dsn",
			"postgres://postgres@"+sqlAddress+"/postgres?sslmode=verify-full&sslrootcert="+trusted.file)
		command.Env = append(os.Environ(), "PGPASSWORD="+password)
		_, err := outcome(command)
		return err
	}
	harness.Eventually(t, func() error { return query("sesame", own) })
	expectFailure(t, query("a guess", own), "28P01")
	expectFailure(t, query("sesame", other), "certificate")

	client := http.Client{Transport: &http.Transport{TLSClientConfig: &tls.Config{RootCAs: own.pool}, DisableKeepAlives: true}}
	for url, want := range map[string]int{
		"https://HOST/health":                  http.StatusOK,
		"https://HOST/metrics":                 http.StatusUnauthorized,
		"https://postgres:sesame@HOST/metrics": http.StatusOK,
		"http://postgres:sesame@HOST/metrics":  http.StatusBadRequest,
	} {
		harness.Eventually(t, func() error { return expectStatus(&client, strings.Replace(url, "HOST", httpAddress, 1), want) })
	}
}

func expectStatus(client *http.Client, url string, want int) error {
	response, err := client.Get(url)
	if err != nil {
		return err
	}
	defer response.Body.Close()
	if response.StatusCode != want {
		return fmt.Errorf("%s answers %s, want %d", url, response.Status, want)
	}
	return nil
}

// Each port is taken on loopback, so a server that tried to bind it would fail
// with another message, and none can come to listen on the network.
func TestAddressesOffLoopbackAreRefusedBeforeTheyAreBound(t *testing.T) {
	taken, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	defer taken.Close()
	_, port, _ := net.SplitHostPort(taken.Addr().String())
	c := newCertificate(t)
	for _, test := range []struct {
		flags  []string
		remedy string
	}{
		{[]string{"--listen", ":" + port}, "PASSWORD"},
		{[]string{"--http", ":" + port}, "--tls-cert"},
		{[]string{"--http", ":" + port, "--tls-cert", c.file, "--tls-key", c.keyFile}, "--password-file"},
		{[]string{"--peer", ":" + port}, "warpsql secret"},
	} {
		_, err := warpsql(t, append([]string{"serve", "--data", t.TempDir(), "--listen", "127.0.0.1:0"}, test.flags...)...)
		expectFailure(t, err, test.remedy)
	}
}
