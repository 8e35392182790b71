GOLANGCI_LINT ?= golangci-lint
MODULES := $(dir $(wildcard go.mod */go.mod))
CONCURRENT := ./kv ./meta ./acyclic ./acyclic/internal/client ./acyclic/internal/host ./acyclic/internal/transport \
	./acyclic/internal/cluster ./sqlfront ./sqlfront/internal/session ./pgwire ./driver

export CGO_ENABLED := 0
export GOFLAGS += -trimpath

.PHONY: build cross tpcc lint test test-clients hotrows faults limits fuzz simulate record bench endurance

build:
	go build -o bin/warpsql ./cmd/warpsql

# Builds the command for each system into bin/SYSTEM-PROCESSOR.
PLATFORMS ?= linux-amd64 linux-arm64 darwin-arm64 darwin-amd64 windows-amd64
cross:
	set -e; for platform in $(PLATFORMS); do \
		GOOS=$${platform%-*} GOARCH=$${platform#*-} go build -o bin/$$platform/ ./cmd/warpsql; done

# Loads one warehouse into a temporary database, runs for ten seconds, and checks the result.
tpcc:
	go run ./cmd/warpsql tpcc --warehouses 1 --duration 10s

lint:
	@unformatted=$$(gofmt -l .); test -z "$$unformatted" || { echo "not gofmt-ed: $$unformatted"; exit 1; }
	set -e; for module in $(MODULES); do (cd $$module; go build ./...; go vet ./...; $(GOLANGCI_LINT) run); done

# Black-box packages run one at a time, as each starts servers of its own.
# They are never cached, as Go cannot see that they depend on the command that they build.
test:
	go test ./...
	CGO_ENABLED=1 go test -race -short $(CONCURRENT)
	cd integration && go test -count=1 -short -p 1 ./cluster ./hotrows ./differential ./psql ./limits

test-clients:
	cd integration && go test -count=1 -p 1 -timeout 40m ./goclients/... ./languages ./mysql ./sqllogictest ./workload ./backup ./operations
	CGO_ENABLED=1 go test -race -run TestSharedTrees ./sqlfront/internal/session

# The contention tests at full size.
hotrows:
	cd integration && go test ./hotrows -count=1 -v -timeout 60m -long

# Kills, pauses, cuts off and wipes real processes under load.
faults:
	cd integration && go test ./cluster -count=1 -v -timeout 60m -faults

# Takes a server that has 4 GiB of memory past each limit, and prints how long each refusal took.
limits:
	cd integration && go test ./limits -count=1 -v -timeout 60m -long

# Runs each fuzz target in turn. A failing input is left under its package's testdata/fuzz.
FUZZTIME ?= 5m
fuzz:
	grep -rHo --include='*_test.go' '^func Fuzz[A-Za-z]*' . | sort | while IFS=: read -r file target; do \
		go test $$(dirname $$file) -run '^$$' -fuzz "^$${target#func }$$" -fuzztime $(FUZZTIME) -fuzzminimizetime 100x || exit; done

# Takes the SQL scripts' answers from a temporary PostgreSQL.
record:
	pg_virtualenv -v 15 -i '--locale=C -E UTF8' -o timezone=UTC \
		go test ./sqlfront -count=1 -run 'TestScripts/$(SCRIPT)' -record=postgres://

simulate:
	go run ./acyclic/internal/sim/simulate -seeds 100000

# These rewrite the tables and plots of docs/performance.md, and need the machine to themselves.
BENCH ?= Peers|Paper|Footprint|Growth
endurance: BENCH = Endurance
bench endurance:
	cd integration && CGO_ENABLED=1 go test ./bench -run '^$$' -bench '$(BENCH)' -benchtime 1x -timeout 3h -docs ../../docs $(BENCHFLAGS)
