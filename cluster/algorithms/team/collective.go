package team

import "graphspine/gopkg/task"

// chunk is how many records a worker sends in one step. It bounds the buffers.
const chunk = 1 << 16

// Exchange gives out[i] to worker i, and returns what each worker gave this one.
func Exchange[T any](c *Team, out [][]T) [][]T {
	in, _ := exchange(c, out, false)
	return in
}

func exchange[T any](c *Team, out [][]T, more bool) (in [][]T, anyMore bool) {
	c.Task.Check()
	c.Begin()
	for i := 1; i < c.Size; i++ {
		to := (c.Rank + i) % c.Size
		c.Send(to, Bytes(out[to]), more)
	}
	in = make([][]T, c.Size)
	in[c.Rank], anyMore = out[c.Rank], more
	for range c.Size - 1 {
		m, _ := c.Receive(true)
		in[m.From], anyMore = Records[T](m.Data), anyMore || m.More
	}
	return in, anyMore
}

// Gather returns every worker's records, by rank.
func Gather[T any](c *Team, records ...T) [][]T {
	out := make([][]T, c.Size)
	for i := range out {
		out[i] = records
	}
	return Exchange(c, out)
}

// Sum adds up a number over all workers. It is also a barrier.
func Sum(c *Team, value int) (total int) {
	for _, theirs := range Gather(c, int64(value)) {
		total += int(theirs[0])
	}
	return total
}

// Scatter has fill address records for the items [0, n), a chunk at a time, and
// passes what arrives to take.
func Scatter[T any](c *Team, n int, fill func(lo, hi int, out [][]T), take func(from int, records []T)) {
	out := make([][]T, c.Size)
	for lo, more := 0, true; more; lo = min(lo+chunk, n) {
		hi := min(lo+chunk, n)
		for i := range out {
			out[i] = out[i][:0]
		}
		fill(lo, hi, out)
		var in [][]T
		in, more = exchange(c, out, hi < n)
		for from, records := range in {
			take(from, records)
		}
	}
}

// Call puts n questions, each to the worker that question names, which answers them
// in batches. The reply to question i goes to use.
func Call[Q, A any](c *Team, n int, question func(i int) (to int, q Q), answer func(asked []Q, answers []A), use func(i int, a A)) {
	questions, askers, answers := make([][]Q, c.Size), make([][]uint32, c.Size), make([][]A, c.Size)
	for lo, more := 0, true; more; lo = min(lo+chunk, n) {
		hi := min(lo+chunk, n)
		for i := range questions {
			questions[i], askers[i], answers[i] = questions[i][:0], askers[i][:0], answers[i][:0]
		}
		for i := lo; i < hi; i++ {
			to, q := question(i)
			questions[to], askers[to] = append(questions[to], q), append(askers[to], uint32(i))
		}
		var asked [][]Q
		asked, more = exchange(c, questions, hi < n)
		for from, list := range asked {
			answers[from] = task.Grow(answers[from], len(list))
			answer(list, answers[from])
		}
		for from, list := range Exchange(c, answers) {
			for k, i := range askers[from] {
				use(int(i), list[k])
			}
		}
	}
}

// Ask is Call for questions about nodes, which go to their owners. The answer is
// computed from the node's place at its owner.
func Ask[A any](c *Team, n int, node func(i int) uint32, answer func(place uint32) A, use func(i int, a A)) {
	Call(c, n, func(i int) (int, uint32) { return c.Home(node(i)) }, func(places []uint32, answers []A) {
		for i, place := range places {
			answers[i] = answer(place)
		}
	}, use)
}
