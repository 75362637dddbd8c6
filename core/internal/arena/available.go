package arena

import "golang.org/x/sys/unix"

// Available reports whether the system would grant the given number of bytes now.
// Go ends the process when an allocation fails, so it is probed first.
func Available(bytes int64) bool {
	const heapGrowth = 128 << 20 // Go reserves address space in steps
	probe, err := unix.Mmap(-1, 0, int(bytes+heapGrowth), unix.PROT_READ|unix.PROT_WRITE, unix.MAP_ANON|unix.MAP_PRIVATE)
	return err == nil && unix.Munmap(probe) == nil
}
