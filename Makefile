GOLANGCI_LINT ?= golangci-lint
MODULES := $(dir $(wildcard go.mod */go.mod))

export CGO_ENABLED := 0
export GOFLAGS += -trimpath

.PHONY: lint test

lint:
	@unformatted=$$(gofmt -l .); test -z "$$unformatted" || { echo "not gofmt-ed: $$unformatted"; exit 1; }
	set -e; for module in $(MODULES); do (cd $$module; go build ./...; go vet ./...; $(GOLANGCI_LINT) run); done

test:
	go test ./...
