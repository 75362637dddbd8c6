package main

// #include "host.h"
// #include "shim.h"
import "C"

import (
	"cmp"
	"fmt"
	"math"
	"runtime"
	"sync"
	"sync/atomic"
	"time"
	"unsafe"

	"libeof/core"
)

// batch shares states among workers, each with its own workspace. The host's
// thread is one of them, and the only one that calls the host back.
type batch struct {
	states    []complex128
	size      int
	results   unsafe.Pointer
	stride    int
	next      atomic.Int64
	cancelled atomic.Bool

	lock     sync.Mutex
	firstBad int
	cause    error
}

//export goBatch
func goBatch(dimA, dimB C.int, options *C.eof_options, count C.int64_t, rhos *C.double, threads C.int, results *C.eof_result, stride C.size_t) C.int {
	return serve(func() error {
		o, err := convertOptions(options)
		if err != nil {
			return err
		}
		if threads < 0 {
			return failure(core.ErrOption, "threads is %d; it must be positive, or 0 for all CPUs", threads)
		}
		b := &batch{results: unsafe.Pointer(results), stride: int(stride), firstBad: math.MaxInt}
		report := o.Progress
		own, others := o, o
		own.WarmStart, others.WarmStart = false, false
		if report != nil {
			own.Progress = func(p core.Progress) bool { return b.poll(report, p) }
			others.Progress = func(core.Progress) bool { return b.cancelled.Load() }
		}
		first, err := core.NewWorkspace(int(dimA), int(dimB), own)
		if err != nil {
			return err
		}
		b.size = inputSize(int(dimA*dimB), &o)
		if err := checkCount(count, b.size); err != nil {
			return err
		}
		b.states = complexes(rhos, int(count)*b.size)

		fit := cmp.Or(o.MaxMemory, core.DefaultMaxMemory) / first.Bytes()
		helpers := max(0, min(int(cmp.Or(threads, C.host_cpu_count())), int(count), int(fit), maxThreads)-1)
		occupy(helpers)
		defer running.Add(-int64(helpers))
		done := make(chan struct{}, helpers)
		for range helpers {
			go b.help(int(dimA), int(dimB), others, done)
		}
		b.work(first)
		b.await(helpers, done, report)
		if b.cause != nil {
			setMessage(fmt.Sprintf("state %d, counting from 0: %v", b.firstBad, b.cause))
		}
		return nil
	})
}

// maxThreads is far below the number at which Go, or a usual ulimit, ends the process.
const maxThreads = 512

func (b *batch) poll(report func(core.Progress) bool, p core.Progress) bool {
	if !b.cancelled.Load() && report(p) {
		b.cancelled.Store(true)
	}
	return b.cancelled.Load()
}

// help is a worker on one of Go's threads. If it cannot start, the others do its share.
func (b *batch) help(dimA, dimB int, o core.Options, done chan<- struct{}) {
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	C.host_reset_floating_point()
	_ = contain(func() error {
		w, err := core.NewWorkspace(dimA, dimB, o)
		if err == nil {
			b.work(w)
		}
		return err
	})
	done <- struct{}{}
}

func (b *batch) work(w *core.Workspace) {
	var result C.eof_result
	for {
		i := int(b.next.Add(1)) - 1
		if i >= len(b.states)/b.size {
			return
		}
		err := contain(func() error {
			r, err := w.Compute(b.states[i*b.size:][:b.size])
			result = convertResult(r)
			return err
		})
		C.shim_write_result(unsafe.Add(b.results, i*b.stride), C.size_t(b.stride), &result, codeOf(err))
		if err != nil {
			b.lock.Lock()
			if i < b.firstBad {
				b.firstBad, b.cause = i, err
			}
			b.lock.Unlock()
		}
	}
}

// await waits for the helpers, and lets the host cancel meanwhile.
func (b *batch) await(helpers int, done <-chan struct{}, report func(core.Progress) bool) {
	var ticks <-chan time.Time
	if report != nil {
		ticks = time.Tick(20 * time.Millisecond)
	}
	for start := time.Now(); helpers > 0; {
		select {
		case <-done:
			helpers--
		case <-ticks:
			b.poll(report, core.Progress{Value: math.Inf(1), Seconds: time.Since(start).Seconds()})
		}
	}
}
