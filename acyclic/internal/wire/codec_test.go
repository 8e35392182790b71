package wire

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"reflect"
	"strings"
	"testing"

	"github.com/warpsql/warpsql/kv"
)

// fill sets every field that value can reach, so that one which the encoding
// leaves out does not survive the round trip.
func fill(value reflect.Value, random *rand.Rand) {
	switch target := value.Addr().Interface().(type) {
	case *kv.Write:
		*target = kv.Write{Record: kv.NewRecord(kv.Int(random.Int64()))}
		return
	case **kv.OpError:
		*target = &kv.OpError{Field: 3, Err: remoteError{text: "too long", cause: kv.ErrTooLong}}
		return
	case *Mode, *WaitPolicy, *Cause, *Verdict, *kv.ChangeKind:
		value.SetUint(1 + random.Uint64N(2))
		return
	}
	switch value.Kind() {
	case reflect.Struct:
		for i := range value.NumField() {
			fill(value.Field(i), random)
		}
	case reflect.Pointer:
		value.Set(reflect.New(value.Type().Elem()))
		fill(value.Elem(), random)
	case reflect.Slice:
		value.Set(reflect.MakeSlice(value.Type(), 2, 2))
		fill(value.Index(0), random)
		fill(value.Index(1), random)
	case reflect.Bool:
		value.SetBool(random.IntN(2) == 0)
	case reflect.String:
		value.SetString("text")
	case reflect.Int:
		value.SetInt(random.Int64N(1 << 20))
	case reflect.Interface:
	default:
		value.SetUint(random.Uint64() >> (64 - value.Type().Bits()) >> random.IntN(value.Type().Bits()))
	}
}

func samples(seed uint64) (envelopes []Envelope) {
	random := rand.New(rand.NewPCG(seed, 0))
	for k := kind(1); newMessage(k) != nil; k++ {
		envelope := Envelope{Body: newMessage(k)}
		fill(reflect.ValueOf(&envelope).Elem(), random)
		fill(reflect.ValueOf(envelope.Body).Elem(), random)
		envelopes = append(envelopes, envelope)
	}
	return envelopes
}

func TestEveryFieldSurvivesTheRoundTrip(t *testing.T) {
	for seed := range uint64(20) {
		for _, envelope := range samples(seed) {
			if decoded, err := Decode(Encode(nil, envelope)); err != nil || !reflect.DeepEqual(decoded, envelope) {
				t.Fatalf("sent %+v, got %+v and error %v", envelope.Body, decoded.Body, err)
			}
		}
		for _, part := range []Part{&Record{}, &Decision{}, &Frozen{}} {
			fill(reflect.ValueOf(part).Elem(), rand.New(rand.NewPCG(seed, 1)))
			decoded := reflect.New(reflect.TypeOf(part).Elem()).Interface().(Part)
			if err := Unmarshal(Marshal(nil, part), decoded); err != nil || !reflect.DeepEqual(decoded, part) {
				t.Fatalf("stored %+v, got %+v and error %v", part, decoded, err)
			}
		}
	}
}

func TestCutOrPaddedMessagesAreRefused(t *testing.T) {
	for _, envelope := range samples(1) {
		encoded := Encode(nil, envelope)
		for size := range len(encoded) {
			if _, err := Decode(encoded[:size]); !errors.Is(err, ErrMalformed) {
				t.Fatalf("%d of the %d bytes of %T gave the error %v", size, len(encoded), envelope.Body, err)
			}
		}
		if _, err := Decode(append(encoded, 0)); !errors.Is(err, ErrMalformed) {
			t.Fatalf("a byte after %T gave the error %v", envelope.Body, err)
		}
	}
}

func TestAnotherVersionIsRefusedByName(t *testing.T) {
	encoded := Encode(nil, Envelope{Body: &Cancel{}})
	encoded[0] = Version + 1
	if _, err := Decode(encoded); err == nil || !strings.Contains(err.Error(), fmt.Sprint("version ", Version+1)) {
		t.Errorf("the error is %v", err)
	}
}

func TestAnOperationsErrorKeepsItsTextAndCause(t *testing.T) {
	sent := &kv.OpError{Field: 2, Err: fmt.Errorf("%w: 5 characters", kv.ErrTooLong)}
	var got Failure
	if err := Unmarshal(Marshal(nil, &Failure{Op: sent}), &got); err != nil {
		t.Fatal(err)
	}
	if !errors.Is(got.Op, kv.ErrTooLong) || got.Op.Error() != sent.Error() {
		t.Errorf("sent %v, got %v", sent, got.Op)
	}
}

func FuzzDecode(f *testing.F) {
	for _, envelope := range samples(1) {
		f.Add(Encode(nil, envelope))
	}
	update := kv.Write{Ops: []kv.Op{{Kind: kv.OpAdd, Operand: kv.Int(1), Bounds: &kv.Bounds{Max: kv.Int(9)}}}}
	f.Add(Encode(nil, Envelope{Body: &Commit{Hops: []Hop{{Writes: []KeyWrite{{Write: update}}}}}}))
	f.Fuzz(func(t *testing.T, input []byte) {
		envelope, err := Decode(input)
		if err != nil {
			return
		}
		encoded := Encode(nil, envelope)
		again, err := Decode(encoded)
		if err != nil || string(Encode(nil, again)) != string(encoded) {
			t.Fatalf("%+v changed on a second trip, to %+v with error %v", envelope.Body, again.Body, err)
		}
	})
}
