package transport

import (
	"runtime"
	"sync"
)

const (
	// maxQueuedBytes is the backlog past which a lane drops messages.
	maxQueuedBytes = 256 << 20
	// maxIdleBufferBytes is the largest send buffer kept for reuse.
	maxIdleBufferBytes = 1 << 20
	// busyMessages is the number of messages in one write from which a lane counts as busy.
	busyMessages = 3
)

// sendQueue gathers the messages that are sent while the previous write is
// under way, so that a busy lane makes few large writes.
type sendQueue struct {
	// ready gets one signal for each batch, from its first message.
	ready chan struct{}

	mutex    sync.Mutex
	frames   []byte
	messages int

	// taken and busy belong to the writer.
	taken []byte
	busy  bool
}

func (q *sendQueue) push(encode func([]byte) []byte) {
	q.mutex.Lock()
	if before := len(q.frames); before < maxQueuedBytes {
		q.frames = appendFrame(q.frames, encode)
		if len(q.frames)-before-frameHeaderBytes > MaxMessageBytes {
			q.frames = q.frames[:before] // the peer would hang up on it
		}
	}
	q.messages++
	first := q.messages == 1
	q.mutex.Unlock()
	if first {
		q.ready <- struct{}{} // never blocks: the last signal was received before take
	}
}

// take returns the queued frames, which last until the next call. The writer
// calls it once for each signal.
//
// The scheduler runs the writer straight after the sender that woke it, ahead
// of others that are about to send, so on a busy lane it first lets them. On a
// quiet lane that would only add to the delay.
func (q *sendQueue) take() []byte {
	if q.busy {
		runtime.Gosched()
	}
	if cap(q.taken) > maxIdleBufferBytes {
		q.taken = nil
	}
	q.mutex.Lock()
	defer q.mutex.Unlock()
	q.taken, q.frames = q.frames, q.taken[:0]
	q.busy, q.messages = q.messages >= busyMessages, 0
	return q.taken
}
