// Package docs_test keeps the manual's Go compiling and its links whole.
package docs_test

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// read returns the text of the files that match the patterns, by their paths.
func read(t *testing.T, patterns ...string) map[string]string {
	t.Helper()
	texts := map[string]string{}
	for _, pattern := range patterns {
		paths, _ := filepath.Glob(pattern)
		if len(paths) == 0 {
			t.Fatalf("no file matches %s", pattern)
		}
		for _, path := range paths {
			text, err := os.ReadFile(path)
			if err != nil {
				t.Fatal(err)
			}
			texts[path] = strings.ReplaceAll(string(text), "\r\n", "\n")
		}
	}
	return texts
}

var (
	goSnippet = regexp.MustCompile("(?s)```go\n(.*?)```")
	link      = regexp.MustCompile(`\]\(([^):]+)\)`)
	heading   = regexp.MustCompile(`(?m)^#+ (.*)$`)
	unspelled = regexp.MustCompile(`[^\pL\pN _-]`)
)

func TestEachLineOfGoIsInACompiledExample(t *testing.T) {
	var compiled strings.Builder
	for _, text := range read(t, "examples_test.go", "hits/main.go", "../*/example_test.go", "../integration/*/example_test.go") {
		compiled.WriteString(text)
	}
	for page, text := range read(t, "../README.md", "*.md") {
		for _, snippet := range goSnippet.FindAllStringSubmatch(text, -1) {
			for line := range strings.Lines(snippet[1]) {
				code, _, _ := strings.Cut(strings.TrimPrefix(line, "import "), " // ")
				if code = strings.TrimSpace(code); !strings.Contains(compiled.String(), code) {
					t.Errorf("%s: no example has the line %s", page, code)
				}
			}
		}
	}
}

func TestEachLinkLeadsSomewhere(t *testing.T) {
	for page, text := range read(t, "../README.md", "*.md") {
		for _, match := range link.FindAllStringSubmatch(goSnippet.ReplaceAllString(text, ""), -1) {
			path, anchor, _ := strings.Cut(match[1], "#")
			target := page
			if path != "" {
				target = filepath.Join(filepath.Dir(page), path)
			}
			if _, err := os.Stat(target); err != nil || anchor != "" && !slices.Contains(anchors(read(t, target)[target]), anchor) {
				t.Errorf("%s: %s leads nowhere", page, match[1])
			}
		}
	}
}

func anchors(page string) (names []string) {
	for _, match := range heading.FindAllStringSubmatch(page, -1) {
		names = append(names, strings.ReplaceAll(unspelled.ReplaceAllString(strings.ToLower(match[1]), ""), " ", "-"))
	}
	return names
}
