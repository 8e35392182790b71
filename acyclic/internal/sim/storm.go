package sim

import (
	"math/rand/v2"
	"slices"
	"time"

	"github.com/warpsql/warpsql/meta"
)

// storm injects faults. Each trial draws only some of the kinds, so that none drowns out the others.
type storm struct {
	world  *World
	load   *workload
	random *rand.Rand
	kinds  []func()
	faults int
	wipes  int
	repair []func() // all of them harmless if run twice
}

func newStorm(w *World, load *workload, random *rand.Rand) *storm {
	s := &storm{world: w, load: load, random: random}
	if w.options.Node.Embedded {
		s.kinds = []func(){s.crashEmbedded, s.stallDisk, s.fillDisk}
		return s
	}
	for _, kind := range []func(){
		s.crash, s.powerLoss, s.pause, s.wipe, s.stallDisk, s.fillDisk,
		s.cutOneWay, s.isolate, s.island, s.deposeUnawares, s.loseQuorum, s.endClient, s.pauseClient,
		s.split, s.move, s.move, s.grow, s.shrink,
	} {
		if random.IntN(3) == 0 {
			s.kinds = append(s.kinds, kind)
		}
	}
	return s
}

// rage injects faults for a while, and then repairs all that can be.
func (s *storm) rage(duration time.Duration) {
	w := s.world
	w.Weather = Weather{
		Loss: pick(s.random, 0, 0, 0.01, 0.05), Duplication: pick(s.random, 0, 0.01, 0.1),
		Delay: pick(s.random, 0, 0.005, 0.03), LongDelay: pick(s.random, 100*time.Millisecond, 2*time.Second),
	}
	calm := pick(s.random, 200*time.Millisecond, 600*time.Millisecond, 1500*time.Millisecond)
	for end := w.now + duration; w.now < end; {
		w.RunFor(min(w.upTo(calm), end-w.now))
		if len(s.kinds) > 0 {
			s.faults++
			pick(s.random, s.kinds...)()
		}
	}
	w.tracef("the faults stop")
	w.Weather = Weather{LongDelay: w.Weather.LongDelay}
	for _, repair := range s.repair {
		repair()
	}
}

// lasting plans a fault's repair, from too soon for anyone to notice to well after everyone has.
func (s *storm) lasting(repair func()) {
	s.repair = append(s.repair, repair)
	s.world.After(s.world.upTo(pick(s.random, 100*time.Millisecond, time.Second, 3*time.Second)), repair)
}

// victim favours the machines that hold data, which in a large cluster are few.
func (s *storm) victim() *Machine {
	config := s.world.Config()
	if s.random.IntN(4) == 0 {
		return pick(s.random, s.world.machines...)
	}
	return s.world.Machine(pick(s.random, config.Set(pick(s.random, config.Partitions...).Set).Replicas...))
}

func (s *storm) crashMachine(m *Machine) {
	m.CrashKeeping(pick(s.random, 0, s.random.IntN(m.Disk.Unsynced()+1)))
}

func (s *storm) crash() {
	m := s.victim()
	s.crashMachine(m)
	s.lasting(m.Restart)
}

func (s *storm) powerLoss() {
	for _, m := range s.world.machines {
		s.crashMachine(m)
		s.lasting(m.Restart)
	}
}

// crashEmbedded takes the clients down with the node, as they share its process.
func (s *storm) crashEmbedded() {
	m := s.world.Machine(meta.FirstNode)
	s.crashMachine(m)
	for _, c := range s.load.clients {
		c.Kill()
	}
	s.world.RunFor(time.Millisecond)
	m.Restart()
	for i := range s.load.clients {
		s.load.launch(i)
	}
}

func (s *storm) pause() {
	m := s.victim()
	s.world.tracef("n%d pauses", m.id)
	m.Pause()
	s.lasting(m.Resume)
}

// wipe destroys a disk, unless that would destroy the last copy of something.
func (s *storm) wipe() {
	m, config := s.victim(), s.world.Config()
	if m.wiped || config.Member(m.id) == nil || s.wipes >= 2 {
		return
	}
	m.wiped = true
	bearable := s.world.survives(config)
	if m.wiped = false; bearable {
		s.wipes++
		m.Wipe()
	}
}

func (s *storm) stallDisk() {
	m := s.victim()
	s.world.tracef("n%d stalls its syncs", m.id)
	m.HoldSyncs(true)
	s.lasting(func() { m.HoldSyncs(false) })
}

func (s *storm) fillDisk() {
	m := s.victim()
	s.world.tracef("n%d fills its disk", m.id)
	m.SetDiskFull(true)
	s.lasting(func() { m.SetDiskFull(false) })
}

func (s *storm) cutOneWay() {
	from, to := s.victim().Address(), pick(s.random, s.world.addresses()...)
	if s.random.IntN(2) == 0 {
		from, to = to, from
	}
	s.world.tracef("%s is cut from %s", name(to), name(from))
	s.world.Cut(from, to)
	s.lasting(func() { delete(s.world.cuts, link{from, to}) })
}

func (s *storm) isolate() {
	m := s.victim()
	s.world.tracef("n%d is isolated", m.id)
	s.world.Isolate(m.Address())
	s.lasting(s.world.Heal)
}

// island strands a client with a head, so that neither hears when the head is deposed. No other
// fault comes until the rest of the cluster has had time to go on without them.
func (s *storm) island() {
	config := s.world.Config()
	m, c := s.world.Machine(config.Set(pick(s.random, config.Partitions...).Set).Head()), pick(s.random, s.load.clients...)
	s.world.tracef("n%d and c%d are stranded together", m.id, c.id)
	s.world.Isolate(m.Address(), c.Address())
	s.world.RunFor(1500 * time.Millisecond)
	s.lasting(s.world.Heal)
}

// deposeUnawares has the coordinator give up on a head that can still reach its peers, and keeps the
// news from that head and from one client.
func (s *storm) deposeUnawares() {
	config := s.world.Config()
	m, c := s.world.Machine(config.Set(pick(s.random, config.Partitions...).Set).Head()), pick(s.random, s.load.clients...)
	s.world.tracef("n%d and c%d hear no configurations", m.id, c.id)
	m.Deaf, c.Deaf = true, true
	s.world.Cut(m.Address(), Coordinator)
	s.lasting(func() {
		m.Deaf, c.Deaf = false, false
		delete(s.world.cuts, link{m.Address(), Coordinator})
	})
}

func (s *storm) loseQuorum() {
	s.world.tracef("the coordinator loses its quorum")
	s.world.SetQuorum(false)
	s.lasting(func() { s.world.SetQuorum(true) })
}

// endClient kills or closes a client, whatever it has in flight, and starts another.
func (s *storm) endClient() {
	i := s.random.IntN(len(s.load.clients))
	pick(s.random, (*Client).Kill, (*Client).Close)(s.load.clients[i])
	s.load.launch(i)
}

func (s *storm) pauseClient() {
	c := pick(s.random, s.load.clients...)
	s.world.tracef("c%d pauses", c.id)
	c.Pause()
	s.lasting(c.Resume)
}

func (s *storm) split() { s.world.Split(randomBound(s.random)) }

func (s *storm) move() {
	config := s.world.Config()
	s.world.StartMove(pick(s.random, config.Partitions...).Start, pick(s.random, config.Sets...).ID)
}

func (s *storm) grow() {
	if len(s.world.machines) < len(s.world.options.Config.Members)+3 {
		s.world.Join()
	}
}

func (s *storm) shrink() {
	config := s.world.Config()
	staying := slices.DeleteFunc(slices.Clone(config.Members), func(m meta.Member) bool { return m.Leaving })
	if len(staying) <= config.Replicas {
		return
	}
	if next, err := config.Decommission(pick(s.random, staying...).ID); err == nil {
		s.world.Publish(next)
	}
}
