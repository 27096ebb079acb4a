// Package keyed orders small records by a float key. It holds the heap and the sort that all the
// algorithms share.
package keyed

import "graphspine/gopkg/task"

// Item is a key with two payloads, usually a node and an edge. The key is never NaN.
type Item struct {
	Key        float64
	Node, Edge uint32
}

// Heap is a binary min-heap. The least item is at index 0.
type Heap []Item

// Push adds an item.
func (h *Heap) Push(item Item) {
	*h = task.Append(*h, item)
	items := *h
	i := len(items) - 1
	for i > 0 {
		parent := (i - 1) / 2
		if items[parent].Key <= item.Key {
			break
		}
		items[i] = items[parent]
		i = parent
	}
	items[i] = item
}

// Pop removes and returns the least item.
func (h *Heap) Pop() Item {
	items := *h
	n := len(items) - 1
	top, last := items[0], items[n]
	i := 0
	for child := 1; child < n; child = 2*i + 1 {
		// items[n] still holds last, so the right child can be read even where the heap ends.
		// Adding 0 or 1 picks the lesser child without a branch.
		right := 0
		if items[child+1].Key < items[child].Key {
			right = 1
		}
		child += right
		if last.Key <= items[child].Key {
			break
		}
		items[i] = items[child]
		i = child
	}
	items[i] = last
	*h = items[:n]
	return top
}
