package optimize

import (
	"regexp"
	"strings"
	"testing"
)

// words returns every text of at most length letters.
func words(letters string, length int) []string {
	all := []string{""}
	for i := 0; i < len(all); i++ {
		if len(all[i]) < length {
			for _, letter := range letters {
				all = append(all, all[i]+string(letter))
			}
		}
	}
	return all
}

func TestEveryMatchHasThePrefix(t *testing.T) {
	texts, found := words("ab", 3), 0
	for _, body := range words("ab()|*?$", 5) {
		prefix, whole := regularExpressionPrefix("^" + body)
		if prefix == "" {
			continue
		}
		pattern, err := regexp.Compile("^" + body)
		if err != nil {
			continue
		}
		found++
		for _, text := range texts {
			if pattern.MatchString(text) && (!strings.HasPrefix(text, prefix) || whole && text != prefix) {
				t.Fatalf("%s matches %q, but has the prefix %q (whole: %t)", pattern, text, prefix, whole)
			}
		}
	}
	if prefix, whole := regularExpressionPrefix("^(orders)$"); prefix != "orders" || !whole || found == 0 {
		t.Errorf("found %d prefixes, and %q (whole: %t) for a plain name", found, prefix, whole)
	}
}
