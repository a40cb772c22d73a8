# No operating system. There is only an archive, which needs no allocator and no C library.

HIDDEN += -DHUFFMAN_NO_ALLOC
ARCHIVE_FLAGS = --config profile.release.lto=true --config profile.release.codegen-units=1 \
	--config 'profile.release.opt-level="s"' --config 'profile.release.panic="abort"'

$(OUT)/libhuffman.a: $(OUT)/rustc.a $(OUT)/names
	$(LD) -r --gc-sections --force-group-allocation $$(sed 's/^/-u /' $(OUT)/names) -o $(OUT)/huffman.o $<
	$(OBJCOPY) --keep-global-symbols=$(OUT)/names --strip-debug -R .llvmbc -R .llvmcmd $(OUT)/huffman.o
	rm -f $@
	$(AR) rcs $@ $(OUT)/huffman.o
