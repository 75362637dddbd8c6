// Command capi is the C interface of libeof, built with -buildmode=c-shared by
// build.sh. The public functions are in shim.c; the exports here stay hidden.
// It holds no mathematics. It must never import os/signal.
package main

/*
#cgo CFLAGS: -I${SRCDIR}/../include
#cgo LDFLAGS: -lm
#cgo linux LDFLAGS: -Wl,--wrap=pthread_create -Wl,--wrap=pthread_getattr_np
#include <stdlib.h>
#include "host.h"
*/
import "C"

import (
	"errors"
	"fmt"
	"runtime"
	"sync"
	"sync/atomic"
	"unsafe"

	"libeof/core"
)

func main() {}

// kernelPath asks libc for the environment, since Go sees only the one that the process began with.
var kernelPath = func() *C.char {
	name := C.CString("LIBEOF_KERNEL")
	defer C.free(unsafe.Pointer(name))
	core.UseKernelPath(C.GoString(C.getenv(name)))
	return C.CString(core.KernelPath())
}()

//export goKernelPath
func goKernelPath() *C.char { return kernelPath }

func failure(code core.Code, format string, args ...any) error {
	return &core.Error{Code: code, Message: fmt.Sprintf(format, args...)}
}

// contain turns a panic, which would end the host, into an error.
func contain(work func() error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = failure(C.LIBEOF_ERROR_INTERNAL, "a fault in libeof was contained; please report it: %v", cause)
		}
	}()
	return work()
}

func codeOf(err error) C.int {
	if err == nil {
		return C.LIBEOF_OK
	}
	var known *core.Error
	if errors.As(err, &known) {
		return C.int(known.Code)
	}
	return C.LIBEOF_ERROR_INTERNAL
}

// setMessage must run on the host's thread.
func setMessage(text string) {
	C.host_set_message((*C.char)(unsafe.Pointer(unsafe.StringData(text))), C.size_t(len(text)))
}

// serve is the frame of every export.
func serve(work func() error) C.int {
	occupy(1)
	defer running.Add(-1)
	err := contain(work)
	if err != nil {
		setMessage(err.Error())
	}
	return codeOf(err)
}

var (
	running, processors atomic.Int64
	raising             sync.Mutex
)

// occupy counts threads that are about to run Go code, and keeps GOMAXPROCS above
// their number. Go sets it from the affinity of the thread that loads the library,
// which OpenMP may have bound to one core; then host threads would take turns.
func occupy(threads int) {
	need := running.Add(int64(threads)) + 1
	if need <= processors.Load() {
		return
	}
	raising.Lock()
	defer raising.Unlock()
	if need > processors.Load() {
		target := max(int(need), runtime.GOMAXPROCS(0))
		runtime.GOMAXPROCS(target)
		processors.Store(int64(target))
	}
}

func reals(p *C.double, n int) []float64 {
	return unsafe.Slice((*float64)(unsafe.Pointer(p)), max(n, 0))
}

func complexes(p *C.double, n int) []complex128 {
	return unsafe.Slice((*complex128)(unsafe.Pointer(p)), max(n, 0))
}

func boolean(b bool) C.int {
	if b {
		return 1
	}
	return 0
}
