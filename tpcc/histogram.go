package tpcc

import (
	"math"
	"time"
)

// bucketRatio is the histogram's precision. The buckets reach from a
// microsecond to over an hour.
const (
	bucketRatio = 1.02
	bucketCount = 1120
)

// histogram counts latencies in constant memory.
type histogram struct {
	buckets [bucketCount]int64
	count   int64
}

func (h *histogram) add(latency time.Duration) {
	microseconds := max(1, float64(latency)/float64(time.Microsecond))
	h.buckets[min(bucketCount-1, int(math.Log(microseconds)/math.Log(bucketRatio)))]++
	h.count++
}

// percentile returns, in milliseconds, the latency that the given share of samples stay within.
func (h *histogram) percentile(share float64) float64 {
	remaining := int64(math.Ceil(share * float64(h.count)))
	for i, count := range h.buckets {
		if remaining -= count; count > 0 && remaining <= 0 {
			return math.Round(math.Pow(bucketRatio, float64(i+1))) / 1000
		}
	}
	return 0
}
