# Linux and other ELF systems.

SONAME := libhuffman.so.$(MAJOR)
SHARED = $(LIBDIR)/libhuffman.so.$(VERSION)
INSTALLED_SHARED = '$(DESTDIR)$(SHARED)' '$(LIB)/$(SONAME)' '$(LIB)/libhuffman.so'

all: $(OUT)/libhuffman.so

$(OUT)/libhuffman.so: $(SOURCES)
	mkdir -p $(OUT)
	$(RUSTC) cdylib -- -C link-arg=-Wl,-soname,$(SONAME)
	cp $(TARGET_DIR)/release/libhuffman.so $@

install-shared:
	$(INSTALL) -m 755 $(OUT)/libhuffman.so '$(DESTDIR)$(SHARED)'
	ln -sf libhuffman.so.$(VERSION) '$(LIB)/$(SONAME)'
	ln -sf $(SONAME) '$(LIB)/libhuffman.so'

# Three things keep programs small, even those linked without --gc-sections.
#
# Each plain loop gets one vectorised copy, where LLVM would add an unrolled one and another for its
# last turns. That saves 30 KB and costs under 2% of the speed. RUSTFLAGS, if set, takes its place.
LOOP_FLAGS := '-Cllvm-args=-unroll-runtime=false -enable-epilogue-vectorization=false \
	-force-vector-interleave=1'

# Rust's handlers for a panic and for a failed allocation give way to libhuffman_unwind, in
# src/panic.rs. They are symbols that a linker can replace only if LTO is off. Little is lost by
# that, since the core is one unit of code generation.
ARCHIVE_FLAGS = --features unstable-quiet-panics --config profile.release.lto=false \
	--config profile.release.codegen-units=1 --config "build.rustflags=[$(LOOP_FLAGS)]" \
	-- $(PRINT_NATIVE_LIBS)
HANDLERS := (rust_begin_unwind|__rust_alloc_error_handler)$$

# And each part of the library is a member with all that it needs, so that a program takes only the
# parts it calls. A function belongs to the first part whose pattern it matches. The names that only
# discarded code used must go too, or `cc -static` would link all that they stand for.
PARTS := 'status strerror|version' 'gzip gzip' 'messages message' 'codebooks codebook|lengths' \
	'frames ^huffman_' 'classic .'

$(OUT)/libhuffman.a: $(OUT)/rustc.a $(OUT)/names
	rm -rf $@ $(OUT)/parts
	mkdir $(OUT)/parts
	$(OBJCOPY) --strip-debug -R .llvmbc -R .llvmcmd $< $(OUT)/parts/all.a
	set -e; cd $(OUT)/parts; cp ../names left; \
	quiet=$$($(NM) -g --defined-only all.a 2> /dev/null | \
		awk '$$3 ~ /$(HANDLERS)/ { print "--defsym=" $$3 "=libhuffman_unwind" }'); \
	for part in $(PARTS); do \
		name=$${part% *} pattern=$${part#* }; \
		grep -E "$$pattern" left > $$name || continue; \
		grep -Ev "$$pattern" left > rest || true; mv rest left; \
		$(LD) -r --gc-sections --force-group-allocation $$quiet $$(sed 's/^/-u /' $$name) \
			-o $$name.o all.a; \
		$(NM) -u $$name.o | awk '{ print $$NF }' > undefined; \
		$(OBJCOPY) --keep-global-symbols=$$name --strip-unneeded-symbols=undefined $$name.o; \
	done
	$(AR) rcs $@ $(OUT)/parts/*.o
