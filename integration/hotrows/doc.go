// Package hotrows tests that contended rows do not abort, with no client
// retrying, and that racing transactions still have a serial order.
package hotrows
