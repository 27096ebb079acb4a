package team

import "graphspine/gopkg/task"

// itemsPerStep is how many items Scatter and Ask work on in one step. It bounds the size
// of their buffers.
const itemsPerStep = 1 << 18

// Exchange sends out[i] to the worker of rank i, and returns what each worker sent to this
// one, by rank. It is collective.
func Exchange[T any](tm *Team, out [][]T) [][]T {
	in, _ := exchange(tm, out, false)
	return in
}

// exchange is Exchange for one step of several. Each worker says whether it has more to
// send, and all learn whether any has, so that they agree on the number of steps.
func exchange[T any](tm *Team, out [][]T, more bool) (in [][]T, anyHasMore bool) {
	tm.Task.Check()
	tm.BeginStep()
	// Each worker starts with its successor, so that they do not all send to the same one.
	for i := 1; i < tm.Size; i++ {
		to := (tm.Rank + i) % tm.Size
		tm.Send(to, AsBytes(out[to]), more)
	}
	in = make([][]T, tm.Size)
	in[tm.Rank] = out[tm.Rank]
	anyHasMore = more
	for range tm.Size - 1 {
		m, _ := tm.Receive(true)
		in[m.From] = AsRecords[T](m.Data)
		anyHasMore = anyHasMore || m.More
	}
	return in, anyHasMore
}

// Gather sends the same records to all workers, and returns every worker's records, by
// rank. It is collective.
func Gather[T any](tm *Team, records ...T) [][]T {
	out := make([][]T, tm.Size)
	for i := range out {
		out[i] = records
	}
	return Exchange(tm, out)
}

// Sum returns the total of the values that all workers pass. It is collective.
func Sum(tm *Team, value int) (total int) {
	for _, theirs := range Gather(tm, int64(value)) {
		total += int(theirs[0])
	}
	return total
}

// Max returns the greatest of the values that all workers pass. It is collective.
func Max(tm *Team, value uint64) (greatest uint64) {
	for _, theirs := range Gather(tm, value) {
		greatest = max(greatest, theirs[0])
	}
	return greatest
}

// Barrier returns once all workers have called it. It is collective.
func Barrier(tm *Team) { Sum(tm, 0) }

// Scatter sends records about this worker's n items to any workers, in steps of bounded
// size. It is collective, and n may differ between workers.
//
// In each step, fill appends the records for the items [lo, hi) to out, by the rank of
// their receiver. Then take gets the records that each worker sent to this one, in order
// of rank. It must not keep the slice.
func Scatter[T any](
	tm *Team, n int,
	fill func(lo, hi int, out [][]T),
	take func(from int, records []T),
) {
	out := make([][]T, tm.Size)
	for lo, more := 0, true; more; lo = min(lo+itemsPerStep, n) {
		hi := min(lo+itemsPerStep, n)
		for rank := range out {
			out[rank] = out[rank][:0]
		}
		fill(lo, hi, out)
		var in [][]T
		in, more = exchange(tm, out, hi < n)
		for from, records := range in {
			take(from, records)
		}
	}
}

// Ask puts n questions to any workers, and answers the questions that they put to this
// one, in steps of bounded size. It is collective, and n may differ between workers.
//
// The function question gives question i, and the rank of the worker to ask. On that
// worker, answer fills in the answers to a batch of questions. Back on this one, use gets
// the answer to question i.
func Ask[Q, A any](
	tm *Team, n int,
	question func(i int) (to int, q Q),
	answer func(asked []Q, answers []A),
	use func(i int, a A),
) {
	questions := make([][]Q, tm.Size)
	items := make([][]uint32, tm.Size) // the i of each of those questions
	answers := make([][]A, tm.Size)
	for lo, more := 0, true; more; lo = min(lo+itemsPerStep, n) {
		hi := min(lo+itemsPerStep, n)
		for rank := range questions {
			questions[rank] = questions[rank][:0]
			items[rank] = items[rank][:0]
			answers[rank] = answers[rank][:0]
		}
		for i := lo; i < hi; i++ {
			to, q := question(i)
			questions[to] = append(questions[to], q)
			items[to] = append(items[to], uint32(i))
		}
		var asked [][]Q
		asked, more = exchange(tm, questions, hi < n)
		for from, batch := range asked {
			answers[from] = task.Grow(answers[from], len(batch))
			answer(batch, answers[from])
		}
		for from, batch := range Exchange(tm, answers) {
			for k, i := range items[from] {
				use(int(i), batch[k])
			}
		}
	}
}

// AskOwners gets one fact about each of n nodes from the workers that own them. It is
// collective, and n may differ between workers.
//
// The function node gives the global number of node i. On its owner, answer gives the fact
// from the node's index. Back on this worker, use gets the fact about node i.
func AskOwners[A any](
	tm *Team, n int,
	node func(i int) uint32,
	answer func(index uint32) A,
	use func(i int, a A),
) {
	Ask(tm, n,
		func(i int) (int, uint32) { return tm.Owner(node(i)) },
		func(indices []uint32, answers []A) {
			for i, index := range indices {
				answers[i] = answer(index)
			}
		},
		use)
}

// LookUp replaces each of some global numbers with the entry that the node's owner has for it, in a
// table by index. It is collective, and reports whether any worker had a number to look up. It does
// a job of AskOwners several times as fast, since no call per node keeps cache misses from overlapping.
func LookUp(tm *Team, nodes, table []uint32) (anyAsked bool) {
	out := make([][]uint32, tm.Size)
	for more := true; more; {
		step := nodes[:min(itemsPerStep, len(nodes))]
		nodes = nodes[len(step):]
		for rank := range out {
			out[rank] = make([]uint32, 0, len(step)/tm.Size*9/8)
		}
		for i, node := range step {
			owner, index := tm.Owner(node)
			out[owner] = append(out[owner], index)
			step[i] = uint32(owner)
		}
		asked, anyHasStep := exchange(tm, out, len(step) > 0)
		if !anyHasStep {
			break
		}
		anyAsked = true
		for _, indices := range asked {
			for i, index := range indices {
				indices[i] = table[index]
			}
		}
		var answers [][]uint32
		answers, more = exchange(tm, asked, len(nodes) > 0)
		taken := make([]int, tm.Size)
		for i, owner := range step {
			step[i] = answers[owner][taken[owner]]
			taken[owner]++
		}
	}
	return anyAsked
}
