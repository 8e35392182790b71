package units

import "testing"

func TestBytes(t *testing.T) {
	for text, want := range map[string]string{
		"12": "12 B", "64KiB": "64.0 KiB", "1536 MiB": "1.5 GiB",
		"": "0", "MiB": "0", "-1KiB": "0", "5MB": "0", "9000000TiB": "0",
	} {
		var size Bytes
		if err := size.Set(text); size.String() != want || (err != nil) != (want == "0") {
			t.Errorf("%q is %v, %v", text, size, err)
		}
	}
}
