# Builds and installs libhuffman on ELF systems. Needs GNU make, cargo and GNU binutils.
#
#   make install PREFIX=/opt/huffman [DESTDIR=stage] [LIBDIR=...] [CLASSIC=no]

PREFIX ?= /usr/local
LIBDIR ?= $(PREFIX)/lib
INCLUDEDIR ?= $(PREFIX)/include
CLASSIC ?= yes

CARGO ?= cargo
CBINDGEN ?= cbindgen
INSTALL ?= install
NM ?= nm
OBJCOPY ?= objcopy

version_part = $(shell sed -n 's/^.define HUFFMAN_VERSION_$(1) //p' huffman.h)
MAJOR := $(call version_part,MAJOR)
VERSION := $(MAJOR).$(call version_part,MINOR).$(call version_part,PATCH)
SONAME := libhuffman.so.$(MAJOR)

# A target directory of its own: with a soname, target/release/libhuffman.so could not be run in place.
WORKSPACE := $(if $(wildcard ../huffman-core),..,.)
CARGO_TARGET_DIR ?= $(WORKSPACE)/target
BUILD := $(CARGO_TARGET_DIR)/libhuffman
OUT := $(BUILD)/$(CARGO_BUILD_TARGET)/classic-$(CLASSIC)
SOURCES := Makefile Cargo.toml $(wildcard $(WORKSPACE)/Cargo.* ../huffman-core/Cargo.toml) \
	$(shell find src $(wildcard ../huffman-core/src) -name '*.rs')

ifeq ($(CLASSIC),no)
FEATURES := --no-default-features
else ifneq ($(CLASSIC),yes)
$(error CLASSIC must be yes or no)
endif

.PHONY: all install uninstall header
.DELETE_ON_ERROR:

all: $(OUT)/libhuffman.a $(OUT)/libhuffman.so

# Leaving out the rlib lets cargo optimise across crates. Depending on the sources lets
# `make && sudo make install` work where root has no cargo.
$(OUT)/libhuffman.so: $(SOURCES)
	$(CARGO) rustc --release --lib --crate-type staticlib,cdylib --target-dir '$(BUILD)' \
		$(FEATURES) $(CARGOFLAGS) -- -C link-arg=-Wl,-soname,$(SONAME) \
		--print 'native-static-libs=$(abspath $(BUILD))/native-libs'
	mkdir -p $(OUT)
	cp $(BUILD)/$(CARGO_BUILD_TARGET)/release/libhuffman.a $(OUT)/rustc.a
	cp $(BUILD)/$(CARGO_BUILD_TARGET)/release/libhuffman.so $@

# The archive from rustc also defines Rust's runtime, which clashes with that of any other Rust
# archive. Linking it into one object lets every name but ours be made local.
$(OUT)/libhuffman.a: $(OUT)/libhuffman.so
	$(NM) -D --defined-only $< | awk '$$2 == "T" { print $$3 }' > $(OUT)/names
	$(LD) -r --gc-sections --force-group-allocation $$(sed 's/^/-u /' $(OUT)/names) \
		-o $(OUT)/huffman.o $(OUT)/rustc.a
	$(OBJCOPY) --keep-global-symbols=$(OUT)/names --strip-debug -R .llvmbc -R .llvmcmd \
		$(OUT)/huffman.o
	rm -f $@
	$(AR) rcs $@ $(OUT)/huffman.o

# The compiler adds libc and its own runtime by itself, and -lgcc_s would break `cc -static`.
NATIVE_LIBS = $(filter-out -lc -lgcc_s,$(shell cat $(BUILD)/native-libs))
FILL = sed -e 's|@PREFIX@|$(PREFIX)|' -e 's|@VERSION@|$(VERSION)|' -e 's|@MAJOR@|$(MAJOR)|' \
	-e 's|@LIBDIR@|$(LIBDIR)|' -e 's|@INCLUDEDIR@|$(INCLUDEDIR)|' \
	-e 's|@NATIVE_LIBS@|$(NATIVE_LIBS)|'
LIB = $(DESTDIR)$(LIBDIR)

# Relative directories would end up in the package files, where they mean nothing.
install: all
	@for dir in '$(PREFIX)/' '$(LIBDIR)' '$(INCLUDEDIR)'; do case "$$dir" in /*) ;; \
		*) echo "$$dir is not an absolute path" >&2; exit 1 ;; esac; done
	$(INSTALL) -d '$(DESTDIR)$(INCLUDEDIR)' '$(LIB)/pkgconfig' '$(LIB)/cmake/huffman'
	$(INSTALL) -m 644 huffman.h '$(DESTDIR)$(INCLUDEDIR)'
	$(INSTALL) -m 644 $(OUT)/libhuffman.a '$(LIB)'
	$(INSTALL) -m 755 $(OUT)/libhuffman.so '$(LIB)/libhuffman.so.$(VERSION)'
	ln -sf libhuffman.so.$(VERSION) '$(LIB)/$(SONAME)'
	ln -sf $(SONAME) '$(LIB)/libhuffman.so'
	$(FILL) -e '/^[a-z]*dir=/s|=$(PREFIX)/|=$${prefix}/|' -e '/^[a-z]*=/s| |\\ |g' \
		pkg/huffman.pc.in > '$(LIB)/pkgconfig/huffman.pc'
	$(FILL) pkg/huffman-config.cmake.in > '$(LIB)/cmake/huffman/huffman-config.cmake'
	$(FILL) pkg/huffman-config-version.cmake.in > '$(LIB)/cmake/huffman/huffman-config-version.cmake'
	chmod 644 '$(LIB)/pkgconfig/huffman.pc' '$(LIB)'/cmake/huffman/*.cmake

uninstall:
	rm -f '$(DESTDIR)$(INCLUDEDIR)/huffman.h' '$(LIB)/libhuffman.a' '$(LIB)/libhuffman.so' \
		'$(LIB)/$(SONAME)' '$(LIB)/libhuffman.so.$(VERSION)' '$(LIB)/pkgconfig/huffman.pc' \
		'$(LIB)/cmake/huffman/huffman-config.cmake' '$(LIB)/cmake/huffman/huffman-config-version.cmake'

header:
	$(CBINDGEN) --quiet --output ../include/huffman.h
