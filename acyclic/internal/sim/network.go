package sim

import (
	"fmt"
	"regexp"
	"time"

	"github.com/warpsql/warpsql/acyclic/internal/wire"
)

// Weather gives the probabilities with which a message is lost, sent twice, or held up for as much
// as LongDelay. Messages overtake each other in any weather.
type Weather struct {
	Loss, Duplication, Delay float64
	LongDelay                time.Duration
}

// Fate is what a [World.Filter] does with a message.
type Fate uint8

// The fates.
const (
	Deliver Fate = iota
	Drop
	Hold // keep it for [World.TakeHeld]
)

// Coordinator is the address of the coordinator, whose links can be cut like any other.
var Coordinator = wire.Address{}

type link struct {
	from, to wire.Address
}

// Cut drops all that one address sends to another, in that direction only.
func (w *World) Cut(from, to wire.Address) {
	if _, already := w.cuts[link{from, to}]; !already {
		w.cuts[link{from, to}] = w.now
	}
}

// Isolate cuts the links between a group and everyone else, both ways.
func (w *World) Isolate(group ...wire.Address) {
	inside := map[wire.Address]bool{}
	for _, address := range group {
		inside[address] = true
	}
	for _, other := range w.addresses() {
		for _, address := range group {
			if !inside[other] {
				w.Cut(address, other)
				w.Cut(other, address)
			}
		}
	}
}

// Heal restores every link.
func (w *World) Heal() { clear(w.cuts) }

func (w *World) addresses() []wire.Address {
	addresses := []wire.Address{Coordinator}
	for _, m := range w.machines {
		addresses = append(addresses, m.Address())
	}
	for _, c := range w.clients {
		addresses = append(addresses, c.Address())
	}
	return addresses
}

// TakeHeld returns the messages that the filter has held, and forgets them.
func (w *World) TakeHeld() []wire.Envelope {
	held := w.held
	w.held = nil
	return held
}

// Inject delivers messages at once, past the filter, the weather and the cuts.
func (w *World) Inject(envelopes ...wire.Envelope) {
	for _, envelope := range envelopes {
		w.arrive(envelope)
	}
}

func (w *World) send(envelope wire.Envelope) {
	w.messages++
	if w.Filter != nil {
		if fate := w.Filter(envelope); fate != Deliver {
			if fate == Hold {
				w.held = append(w.held, envelope)
			}
			return
		}
	}
	if w.options.Encode && envelope.From != envelope.To {
		decoded, err := wire.Decode(wire.Encode(nil, envelope))
		if err != nil {
			panic(fmt.Sprintf("%T does not survive its encoding: %v", envelope.Body, err))
		}
		envelope = decoded
	}
	w.carry(link{envelope.From, envelope.To}, func() { w.arrive(envelope) })
}

// carry takes anything across a link: a message, a report or a configuration.
func (w *World) carry(over link, arrive func()) {
	if over.from == over.to || w.options.Node.Embedded {
		w.After(0, arrive)
		return
	}
	if len(w.cuts) > 0 {
		if _, cut := w.cuts[over]; cut {
			return
		}
	}
	for again := !w.chance(w.Weather.Loss); again; again = w.chance(w.Weather.Duplication) {
		delay := w.upTo(w.options.Latency)
		if w.chance(w.Weather.Delay) {
			delay += w.upTo(w.Weather.LongDelay)
		}
		w.After(delay, arrive)
	}
}

func (w *World) arrive(envelope wire.Envelope) {
	if w.options.Trace != nil {
		w.tracef("%s > %s set %d config %d %s", name(envelope.From), name(envelope.To), envelope.Set, envelope.Config, describe(envelope.Body))
	}
	if envelope.To.Node != 0 {
		w.Machine(envelope.To.Node).receive(envelope)
	} else {
		w.clients[envelope.To.Client-1].receive(envelope)
	}
}

func name(address wire.Address) string {
	if address.Node != 0 {
		return fmt.Sprint("n", address.Node)
	}
	return fmt.Sprint("c", address.Client)
}

// describe prints no pointers, so that two runs of a seed print the same.
func describe(body wire.Message) string {
	switch body := body.(type) {
	case *wire.Append:
		return fmt.Sprintf("Append{First:%d Records:%d Stable:%d Round:%d}", body.First, len(body.Records), body.Stable, body.Round)
	case *wire.Transfer:
		return fmt.Sprintf("Transfer{Move:%d Session:%v Piece:%d Rows:%d Last:%t}", body.Move, body.Session, body.Piece, len(body.Rows), body.Handover != nil)
	default:
		return pointer.ReplaceAllString(fmt.Sprintf("%T%+v", body, body), "*") + describeFailure(body)
	}
}

func describeFailure(body wire.Message) string {
	var failure *wire.Failure
	switch body := body.(type) {
	case *wire.Reply:
		failure = body.Failure
	case *wire.Outcome:
		failure = body.Failure
	}
	if failure == nil {
		return ""
	}
	return fmt.Sprintf(" %+v", *failure)
}

var pointer = regexp.MustCompile(`0x[0-9a-f]{8,}`)
