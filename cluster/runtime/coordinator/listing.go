package coordinator

// This file makes one table of the files that the workers list.

import (
	"cmp"
	"maps"
	"net"
	"slices"

	"graphspine/cluster/runtime/files"
	"graphspine/cluster/runtime/wire"
	"graphspine/gopkg/graph"
	"graphspine/gopkg/task"
)

// List returns the table of the files that match a pattern on any worker, in order of their
// names. Files of the same name and content on several workers count as one.
//
// If a worker is lost meanwhile, files that only it had would be missing. So List goes on only
// if SharedDisk is set, or if the other workers show that the disk is shared.
func (c *Cluster) List(t *task.Task, pattern string, format files.Format) (EdgeTable, error) {
	table := EdgeTable{Pattern: pattern, Format: format}
	err := c.guard(t, func() error {
		order := wire.Order{Action: wire.List, Pattern: pattern, Format: format}
		replies, err := c.run(t, order, nil)
		if order.Digests = possibleCopies(replies); len(order.Digests) > 0 {
			replies, err = c.run(t, order, nil)
		}
		if err != nil {
			return err
		}
		table.Pieces = mergeListings(replies)
		if err := refuseNestedRoots(table.Pieces); err != nil {
			return err
		}
		if c.Retries > 0 && !c.SharedDisk && !c.looksShared(table.Pieces, replies) {
			isAlive := func(address string) bool { return !c.isLost(address) }
			lost := slices.DeleteFunc(slices.Clone(c.Addresses), isAlive)
			return &Error{Message: c.describeLosses(lost) + " while listing, so files that only " +
				"it had could be missing; list again to go on without it"}
		}
		if len(table.Pieces) == 0 {
			return graph.Errorf("no worker has a file with rows that matches %s", pattern)
		}
		return nil
	})
	return table, err
}

// looksShared reports whether several workers replied, and each has every piece. If they are all
// on one host, that says nothing of another host's disk, so the lost ones must be there too.
func (c *Cluster) looksShared(pieces []Piece, replies []Reply) bool {
	isMissingSomewhere := func(piece Piece) bool { return len(piece.Holders) < len(replies) }
	if len(replies) < 2 || len(pieces) == 0 || slices.ContainsFunc(pieces, isMissingSomewhere) {
		return false
	}
	isElsewhere := func(address string) bool { return hostOf(address) != hostOf(replies[0].Address) }
	return slices.ContainsFunc(pieces[0].Holders, isElsewhere) ||
		!slices.ContainsFunc(c.Addresses, isElsewhere)
}

func hostOf(address string) string {
	host, _, _ := net.SplitHostPort(address) // A malformed address has no host.
	return host
}

// possibleCopies returns the paths of files that look alike on several workers, but are not
// known to be one file. Only their whole contents can tell.
func possibleCopies(replies []Reply) []string {
	type look struct {
		path     string
		size     int64
		checksum uint32
	}
	stamps, doubtful := map[look]string{}, map[string]bool{}
	for _, reply := range replies {
		for _, piece := range reply.Pieces {
			if piece.Part > 0 {
				continue
			}
			key := look{piece.Path, piece.Size, piece.Checksum}
			if stamp, seen := stamps[key]; seen && (stamp == "" || stamp != piece.Stamp) {
				doubtful[piece.Path] = true
			}
			stamps[key] = piece.Stamp
		}
	}
	return slices.Collect(maps.Keys(doubtful))
}

// mergeListings sorts the pieces that the workers listed, and makes one piece with several
// holders of those that are the same.
func mergeListings(replies []Reply) (merged []Piece) {
	var listed []Piece
	for _, reply := range replies {
		for _, piece := range reply.Pieces {
			listed = append(listed, Piece{Piece: piece, Holders: []string{reply.Address}})
		}
	}
	compare := func(a, b Piece) int {
		return cmp.Or(
			cmp.Compare(a.Path, b.Path),
			cmp.Compare(a.Size, b.Size),
			cmp.Compare(a.Checksum, b.Checksum),
			cmp.Compare(a.Digest, b.Digest),
			cmp.Compare(a.Partition, b.Partition),
			cmp.Compare(a.Part, b.Part),
		)
	}
	slices.SortStableFunc(listed, compare)
	for _, piece := range listed {
		last := len(merged) - 1
		if last >= 0 && compare(merged[last], piece) == 0 {
			if !slices.Contains(merged[last].Holders, piece.Holders[0]) { // Links may repeat it.
				merged[last].Holders = append(merged[last].Holders, piece.Holders[0])
			}
		} else {
			merged = append(merged, piece)
		}
	}
	return merged
}

// refuseNestedRoots returns an error if workers know one file of a shared disk by different
// paths, since its rows would count twice. That happens where one's root lies within another's.
func refuseNestedRoots(pieces []Piece) error {
	type identity struct {
		stamp    string
		size     int64
		checksum uint32
	}
	firstOf := map[identity]Piece{}
	for _, piece := range pieces {
		if piece.Stamp == "" {
			continue
		}
		file := identity{piece.Stamp, piece.Size, piece.Checksum}
		first, seen := firstOf[file]
		if !seen {
			firstOf[file] = piece
			continue
		}
		// Two paths on one worker are hard links, which count as two files there as anywhere.
		holdsFirst := func(address string) bool { return slices.Contains(first.Holders, address) }
		if !slices.ContainsFunc(piece.Holders, holdsFirst) {
			return graph.Errorf("%s on worker %s and %s on worker %s are one file, whose rows would "+
				"count twice; give workers that share a disk the same data root",
				first.Path, first.Holders[0], piece.Path, piece.Holders[0])
		}
	}
	return nil
}
