# `make demo` and `make test` do all their own set-up, under build/.

GO ?= go
PYTHON ?= python3
MPICC ?= mpicc
CFLAGS ?= -O2
CXXFLAGS ?= -O2
PREFIX ?= /usr/local
LIBDIR ?= lib
BUILD := build
VERSION := $(shell sed -n 's/^.define LIBEOF_VERSION "\(.*\)"/\1/p' include/eof.h)

ifeq ($(shell uname -s),Darwin)
LINKNAME := libeof.dylib
SONAME := libeof.1.dylib
INSTALL_NAME := @rpath/$(SONAME)
ORIGIN := @loader_path
OPENMP ?= -Xpreprocessor -fopenmp -lomp
else
LINKNAME := libeof.so
SONAME := libeof.so.1
INSTALL_NAME := $(SONAME)
ORIGIN := $$ORIGIN
OPENMP ?= -fopenmp
endif

SOURCES := go.mod go.sum include/eof.h $(shell find core capi -type f ! -name '*_test.go' ! -path '*/testdata/*')
LINK_IN_BUILD = -Iinclude -L$(BUILD) -leof -Wl,-rpath,'$(ORIGIN)' $(LDFLAGS)

.PHONY: all lib demo install uninstall lint-c clean
all: lib
lib: $(BUILD)/$(SONAME)

$(BUILD)/$(SONAME): $(SOURCES)
	GO=$(GO) capi/build.sh $@
	ln -sf $(SONAME) $(BUILD)/$(LINKNAME)

demo: $(BUILD)/demo
	@$<

$(BUILD)/demo: examples/c/horodecki.c $(BUILD)/$(SONAME)
	$(CC) $(CFLAGS) -o $@ $< $(LINK_IN_BUILD) -lm

$(BUILD)/bench-host: bench/host/bench.cpp examples/cpp/trajectory.hpp $(BUILD)/$(SONAME)
	$(CXX) -std=c++17 $(CXXFLAGS) $(OPENMP) -Iexamples/cpp -o $@ $< $(LINK_IN_BUILD)

# ---- Installing. A relative LIBDIR, such as lib64, lies under PREFIX. ----

absolute = $(if $(filter /%,$(firstword $(1))),$(1),$(2)/$(1))
prefix = $(call absolute,$(PREFIX),$(CURDIR))
libdir = $(call absolute,$(LIBDIR),$(prefix))
TO_LIB = $(DESTDIR)$(libdir)
TO_INCLUDE = $(DESTDIR)$(prefix)/include
TO_LICENSES = $(DESTDIR)$(prefix)/share/licenses/libeof
TO_CMAKE = $(TO_LIB)/cmake/libeof

# $(call configure,NAME,FOLDER) installs packaging/NAME.in with its blanks filled.
configure = sed -e 's|@PREFIX@|$(prefix)|' -e 's|@LIBDIR@|$(libdir)|' -e 's|@VERSION@|$(VERSION)|' \
	-e 's|@SONAME@|$(SONAME)|' -e 's|@INSTALL_NAME@|$(INSTALL_NAME)|' packaging/$(1).in >"$(2)/$(1)" && chmod 644 "$(2)/$(1)"

install: lib
	umask 022 && mkdir -p "$(TO_INCLUDE)" "$(TO_LICENSES)" "$(TO_CMAKE)" "$(TO_LIB)/pkgconfig"
	install -m 755 $(BUILD)/$(SONAME) "$(TO_LIB)"
	ln -sf $(SONAME) "$(TO_LIB)/$(LINKNAME)"
	install -m 644 include/eof.h "$(TO_INCLUDE)"
	install -m 644 LICENSE NOTICE "$(TO_LICENSES)"
	$(call configure,libeof.pc,$(TO_LIB)/pkgconfig)
	$(call configure,libeofConfig.cmake,$(TO_CMAKE))
	$(call configure,libeofConfigVersion.cmake,$(TO_CMAKE))

uninstall:
	rm -f "$(TO_LIB)/$(SONAME)" "$(TO_LIB)/$(LINKNAME)" "$(TO_LIB)/pkgconfig/libeof.pc" "$(TO_INCLUDE)/eof.h"
	rm -rf "$(TO_CMAKE)" "$(TO_LICENSES)"

# ---- Checks ----

# It compiles in full, since some warnings come only from the optimiser.
STRICT := -O2 -Wall -Wextra -Werror -Iinclude -S -o /dev/null

lint-c:
	mkdir -p $(BUILD)/cgo
	cd capi && $(GO) tool cgo -objdir "$(abspath $(BUILD))/cgo" -- -I../include $$($(GO) list -f '{{join .CgoFiles " "}}')
	for file in capi/*.c; do $(CC) $(STRICT) -Icapi -I$(BUILD)/cgo $$file || exit; done
	for file in examples/c/*.c tests/hosts/*.c; do $(CC) $(STRICT) $(OPENMP) $$file || exit; done
	for file in examples/cpp/*.cpp bench/host/*.cpp; do $(CXX) -std=c++17 $(STRICT) $(OPENMP) -Iexamples/cpp $$file || exit; done
	$(MPICC) $(STRICT) examples/mpi/sweep.c

clean:
	rm -rf $(BUILD)
