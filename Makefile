# `make demo` and `make test` do all their own set-up, under build/.

GO ?= go
PYTHON ?= python3
BUILD := build
VERSION := $(shell sed -n 's/^\#define LIBEOF_VERSION "\(.*\)"/\1/p' include/eof.h)

ifeq ($(shell uname -s),Darwin)
LINKNAME := libeof.dylib
SONAME := libeof.1.dylib
else
LINKNAME := libeof.so
SONAME := libeof.so.1
endif

SOURCES := go.mod go.sum include/eof.h $(shell find core capi -type f ! -name '*_test.go' ! -path '*/testdata/*')

.PHONY: all lib clean
all: lib
lib: $(BUILD)/$(SONAME)

$(BUILD)/$(SONAME): $(SOURCES)
	GO=$(GO) capi/build.sh $@
	ln -sf $(SONAME) $(BUILD)/$(LINKNAME)

clean:
	rm -rf $(BUILD)
