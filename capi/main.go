// Command capi is the C interface of libeof, built with -buildmode=c-shared by
// build.sh. The public functions are in shim.c and batch.c;
// the exports here stay hidden. It holds no mathematics. It must never import os/signal.
package main

/*
#cgo CFLAGS: -I${SRCDIR}/../include
#cgo LDFLAGS: -lm
#cgo linux LDFLAGS: -Wl,--wrap=pthread_create -Wl,--wrap=pthread_getattr_np -Wl,--wrap=sigaction
#include "host.h"
*/
import "C"

import (
	"errors"
	"fmt"
	"runtime/debug"
	"unsafe"

	"libeof/core"
)

func main() {}

var kernelPath *C.char

func init() {
	C.host_restore_file_limit()
	core.UseKernelPath(C.GoString(C.host_kernel_request()))
	kernelPath = C.CString(core.KernelPath())
}

//export goKernelPath
func goKernelPath() *C.char { return kernelPath }

func failure(code core.Code, format string, args ...any) error {
	return &core.Error{Code: code, Message: fmt.Sprintf(format, args...)}
}

// contain turns a panic or a memory fault, which would end the host, into an error.
func contain(work func() error) (err error) {
	debug.SetPanicOnFault(true)
	defer func() {
		switch cause := recover().(type) {
		case nil:
		case *core.Error:
			err = cause
		case interface{ Addr() uintptr }:
			err = failure(C.LIBEOF_ERROR_INTERNAL, "address %#x cannot be accessed; check the pointers and sizes of the buffers", cause.Addr())
		default:
			err = failure(C.LIBEOF_ERROR_INTERNAL, "a fault in libeof was contained; please report it: %v", cause)
		}
	}()
	return work()
}

// serve is the frame of every export. It runs on the host's thread, which keeps the message.
func serve(work func() error) C.int {
	arrive()
	defer depart()
	err := contain(work)
	if err == nil {
		return C.LIBEOF_OK
	}
	text := err.Error()
	C.host_set_message((*C.char)(unsafe.Pointer(unsafe.StringData(text))), C.size_t(len(text)))
	var known *core.Error
	if errors.As(err, &known) {
		return C.int(known.Code)
	}
	return C.LIBEOF_ERROR_INTERNAL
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
