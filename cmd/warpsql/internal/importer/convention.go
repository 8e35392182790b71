package importer

import (
	"fmt"
	"slices"
)

// readings is a value in SQL's form under each of two conventions, or "" where it is invalid.
type readings [2]string

// convention settles, from a whole file, which of two ways its numbers or its
// dates are written. A value that is valid in one way only is evidence for it.
type convention struct {
	flag    string
	options [2]string
	// chosen indexes options. Unless settled, it is only a default.
	chosen  int
	settled bool
	reason  string // what settled it
	doubt   error  // about the first value whose readings differ
}

// newConvention returns a convention that the user's choice, if there is one, has settled.
func newConvention(flag string, options [2]string, choice string) (*convention, error) {
	c := &convention{flag: flag, options: options}
	if choice == "" {
		return c, nil
	}
	if c.chosen = slices.Index(options[:], choice); c.chosen < 0 {
		return nil, fmt.Errorf("%s %q is neither %s nor %s", flag, choice, options[0], options[1])
	}
	c.settled, c.reason = true, flag+" "+choice
	return c, nil
}

// observe weighs a value, and returns its reading so far. A value that is usual
// in the first convention raises no doubt.
func (c *convention) observe(line int, text string, r readings, usual bool) (string, error) {
	switch {
	case r[0] == r[1] || c.settled && r[c.chosen] != "":
	case c.settled:
		return "", fmt.Errorf("%q does not agree with %s", text, c.reason)
	case r[0] == "" || r[1] == "":
		c.chosen = slices.IndexFunc(r[:], func(reading string) bool { return reading != "" })
		c.settled, c.reason = true, fmt.Sprintf("%q on line %d", text, line)
	case c.doubt == nil && !usual:
		c.doubt = lineError(line, "%q may be %s or %s: give %s %s or %[4]s %[6]s", text, r[0], r[1], c.flag, c.options[0], c.options[1])
	}
	return r[c.chosen], nil
}

// conclude fails if the whole file has left the convention open where it matters, and else settles it.
func (c *convention) conclude() error {
	if !c.settled && c.doubt != nil {
		return c.doubt
	}
	c.settled = true
	return nil
}
