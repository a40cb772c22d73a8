# Builds and installs libhuffman on ELF systems, macOS and MinGW, and builds it for targets with no
# operating system. Needs GNU make, cargo, a C compiler and the system's binutils. See docs/c.md.
#
#   make install PREFIX=/opt/huffman [DESTDIR=stage] [LIBDIR=...] [CLASSIC=no]
#   make CARGO_BUILD_TARGET=thumbv7em-none-eabi CROSS_COMPILE=arm-none-eabi- [MAPS=no]

PREFIX ?= /usr/local
BINDIR ?= $(PREFIX)/bin
LIBDIR ?= $(PREFIX)/lib
INCLUDEDIR ?= $(PREFIX)/include
CLASSIC ?= yes
MAPS ?= yes

CARGO ?= cargo
CBINDGEN ?= cbindgen
INSTALL ?= install
INSTALL_NAME_TOOL ?= $(CROSS_COMPILE)install_name_tool
NM ?= $(CROSS_COMPILE)nm
OBJCOPY ?= $(CROSS_COMPILE)objcopy
ifeq ($(origin AR),default)
AR = $(CROSS_COMPILE)ar
endif
ifeq ($(origin LD),default)
LD = $(CROSS_COMPILE)ld
endif
ifeq ($(origin CC),default)
CC = $(if $(CROSS_COMPILE),$(CROSS_COMPILE)gcc,cc)
endif

$(if $(filter yes no,$(CLASSIC)),,$(error CLASSIC must be yes or no))
$(if $(filter yes no,$(MAPS)),,$(error MAPS must be yes or no))
FEATURES := $(if $(filter no,$(CLASSIC)),--no-default-features) $(if $(filter no,$(MAPS)),--features no-maps)
HIDDEN := $(if $(filter no,$(CLASSIC)),-DHUFFMAN_NO_CLASSIC)

# The crate's package has a header of its own.
HEADER := $(firstword $(wildcard ../include/huffman.h) huffman.h)
version_part = $(shell sed -n 's/^.define HUFFMAN_VERSION_$(1) \([0-9]*\).*/\1/p' $(HEADER))
MAJOR := $(call version_part,MAJOR)
VERSION := $(MAJOR).$(call version_part,MINOR).$(call version_part,PATCH)

# A target directory of its own: with a soname, target/release/libhuffman.so could not be run in place.
WORKSPACE := $(if $(wildcard ../huffman-core),..,.)
CARGO_TARGET_DIR ?= $(WORKSPACE)/target
BUILD := $(CARGO_TARGET_DIR)/libhuffman
TARGET_DIR := $(BUILD)$(addprefix /,$(CARGO_BUILD_TARGET))
OUT := $(TARGET_DIR)$(if $(filter no,$(CLASSIC)),/no-classic)$(if $(filter no,$(MAPS)),/no-maps)
# Depending on the sources lets `make && sudo make install` work where root has no cargo.
SOURCES := Makefile Cargo.toml $(wildcard make/* $(WORKSPACE)/Cargo.* ../huffman-core/Cargo.toml) \
	$(shell find src $(wildcard ../huffman-core/src) -name '*.rs')

# Naming one type of crate, and so leaving out the rlib, lets cargo optimise across crates.
RUSTC = $(CARGO) rustc --release --lib --target-dir '$(BUILD)' $(FEATURES) $(CARGOFLAGS) --crate-type
LIB = $(DESTDIR)$(LIBDIR)

.PHONY: all archive install install-shared uninstall header
.DELETE_ON_ERROR:
.NOTPARALLEL:

all: archive
archive: $(OUT)/libhuffman.a

# Each system's file makes libhuffman.a of rustc.a, and has the rules for its shared library.
SYSTEM := $(or $(CARGO_BUILD_TARGET),$(shell uname -s))
is = $(strip $(foreach word,$(1),$(findstring $(word),$(SYSTEM))))
$(if $(call is,-none)$(filter yes,$(MAPS)),,$(error MAPS=no needs a target with no operating system))
include make/$(if $(call is,-none),none,$(if $(call is,Darwin -apple-),macos,$(if \
	$(call is,MINGW MSYS -windows-gnu),mingw,elf))).mk

# This also defines Rust's runtime, which clashes with that of any other Rust archive, and its own
# sqrt, fmod and the like, which would silently replace the C library's. Linking it into objects of
# our own lets every name but ours be made local.
$(OUT)/rustc.a: $(SOURCES)
	mkdir -p $(OUT)
	$(RUSTC) staticlib $(ARCHIVE_FLAGS)
	cp $(TARGET_DIR)/release/libhuffman.a $@

# Ours are the functions that the header declares.
$(OUT)/names: $(HEADER) $(OUT)/rustc.a
	$(CC) -E -P -ffreestanding $(HIDDEN) $(HEADER) | tr -c 'A-Za-z0-9_(' '\n' | \
		grep -E '^(huffman_[a-z0-9_]*|[a-z]*Huffman[A-Za-z]*|printCodes|isLeaf)\(' | sed 's/(.*//' > $@
	test -s $@

# The compiler adds libc and its own runtime by itself, and -lgcc_s would break `cc -static`.
PRINT_NATIVE_LIBS = --print 'native-static-libs=$(abspath $(TARGET_DIR))/native-libs'
NATIVE_LIBS = $(filter-out -lc -lgcc_s -lSystem,$(shell cat '$(TARGET_DIR)/native-libs' 2> /dev/null))
FILL = sed -e 's|@PREFIX@|$(PREFIX)|' -e 's|@VERSION@|$(VERSION)|' -e 's|@MAJOR@|$(MAJOR)|' \
	-e 's|@LIBDIR@|$(LIBDIR)|' -e 's|@INCLUDEDIR@|$(INCLUDEDIR)|' \
	-e 's|@SHARED@|$(SHARED)|' -e 's|@SONAME@|$(SONAME)|' -e 's|@IMPLIB@|$(IMPLIB)|' \
	-e 's|@NATIVE_LIBS@|$(NATIVE_LIBS)|'

.PHONY: directories
install-shared: directories

# Relative directories would end up in the package files, where they mean nothing.
directories: all
	@for dir in '$(PREFIX)/' '$(BINDIR)' '$(LIBDIR)' '$(INCLUDEDIR)'; do case "$$dir" in /* | ?:/*) ;; \
		*) echo "$$dir is not an absolute path" >&2; exit 1 ;; esac; done
	$(INSTALL) -d '$(DESTDIR)$(INCLUDEDIR)' '$(LIB)/pkgconfig' '$(LIB)/cmake/huffman'

install: install-shared
	$(INSTALL) -m 644 $(HEADER) '$(DESTDIR)$(INCLUDEDIR)'
	$(INSTALL) -m 644 $(OUT)/libhuffman.a '$(LIB)'
	$(FILL) -e '/^[a-z]*dir=/s|=$(PREFIX)/|=$${prefix}/|' -e '/^[a-z]*=/s| |\\ |g' \
		pkg/huffman.pc.in > '$(LIB)/pkgconfig/huffman.pc'
	$(FILL) pkg/huffman-config.cmake.in > '$(LIB)/cmake/huffman/huffman-config.cmake'
	$(FILL) pkg/huffman-config-version.cmake.in > '$(LIB)/cmake/huffman/huffman-config-version.cmake'
	chmod 644 '$(LIB)/pkgconfig/huffman.pc' '$(LIB)'/cmake/huffman/*.cmake

uninstall:
	rm -f '$(DESTDIR)$(INCLUDEDIR)/huffman.h' '$(LIB)/libhuffman.a' '$(LIB)/pkgconfig/huffman.pc' \
		'$(LIB)/cmake/huffman/huffman-config.cmake' '$(LIB)/cmake/huffman/huffman-config-version.cmake' \
		$(INSTALLED_SHARED)

header:
	$(CBINDGEN) --quiet --output ../include/huffman.h
