package hotrows

import (
	"testing"
	"time"

	"github.com/warpsql/warpsql/integration/internal/harness"
	"github.com/warpsql/warpsql/tpcc"
)

func TestTPCCNeverAborts(t *testing.T) {
	onEachShape(t, func(t *testing.T, s shape) {
		for _, warehouses := range sized([]int{1}, []int{1, 10}) {
			db := s.pool(0)
			if err := tpcc.Load(t.Context(), db, tpcc.LoadOptions{Warehouses: warehouses}); err != nil {
				t.Fatal(err)
			}
			s.settle()
			report, err := tpcc.Run(t.Context(), db, tpcc.RunOptions{
				Warehouses: warehouses, Clients: 64, Duration: sized(3*time.Second, 30*time.Second),
			})
			if err != nil {
				t.Fatal(err)
			}
			t.Log(report)
			if len(report.Aborts) > 0 || report.TpmC == 0 {
				t.Errorf("want progress and no aborts; got %.0f tpmC and %v", report.TpmC, report.Examples)
			}
			harness.CheckTPCC(t, db)
		}
	})
}
