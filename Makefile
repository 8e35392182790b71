GOLANGCI_LINT ?= golangci-lint
MODULES := $(dir $(wildcard go.mod */go.mod))
CONCURRENT := ./kv ./meta ./acyclic ./acyclic/internal/host ./acyclic/internal/transport ./acyclic/internal/cluster \
	./sqlfront ./pgwire ./driver

export CGO_ENABLED := 0
export GOFLAGS += -trimpath

.PHONY: build tpcc lint test test-clients hotrows faults simulate record bench

build:
	go build -o bin/warpsql ./cmd/warpsql

# Loads one warehouse into a temporary database, runs for ten seconds, and checks the result.
tpcc:
	go run ./cmd/warpsql tpcc --warehouses 1 --duration 10s

lint:
	@unformatted=$$(gofmt -l .); test -z "$$unformatted" || { echo "not gofmt-ed: $$unformatted"; exit 1; }
	set -e; for module in $(MODULES); do (cd $$module; go build ./...; go vet ./...; $(GOLANGCI_LINT) run); done

# Black-box packages run one at a time, as each starts servers of its own.
test:
	go test ./...
	CGO_ENABLED=1 go test -race -short $(CONCURRENT)
	cd integration && go test -short -p 1 ./cluster ./hotrows ./differential ./psql

test-clients:
	cd integration && go test -p 1 -timeout 40m ./goclients/... ./languages ./mysql ./sqllogictest ./workload ./backup

# The contention tests at full size.
hotrows:
	cd integration && go test ./hotrows -v -timeout 60m -long

# Kills, pauses, cuts off and wipes real processes under load.
faults:
	cd integration && go test ./cluster -v -timeout 60m -faults

# Takes the SQL scripts' answers from a temporary PostgreSQL.
record:
	pg_virtualenv -v 15 -i '--locale=C -E UTF8' -o timezone=UTC \
		go test ./sqlfront -count=1 -run 'TestScripts/$(SCRIPT)' -record=postgres://

simulate:
	go run ./acyclic/internal/sim/simulate -seeds 100000

# Rewrites the tables and plots of docs/performance.md. It needs the machine to itself.
bench:
	mkdir -p docs/plots
	cd integration && CGO_ENABLED=1 go test ./bench -bench . -benchtime 1x -timeout 2h -docs ../../docs $(BENCHFLAGS)
