# Windows, with MinGW.

SHARED = $(BINDIR)/huffman.dll
IMPLIB := libhuffman.dll.a
INSTALLED_SHARED = '$(DESTDIR)$(SHARED)' '$(LIB)/$(IMPLIB)'

all: $(OUT)/huffman.dll

$(OUT)/huffman.dll: $(SOURCES)
	mkdir -p $(OUT)
	$(RUSTC) cdylib
	cp $(TARGET_DIR)/release/$(IMPLIB) $(TARGET_DIR)/release/huffman.dll $(OUT)

install-shared:
	$(INSTALL) -d '$(DESTDIR)$(BINDIR)'
	$(INSTALL) -m 755 $(OUT)/huffman.dll '$(DESTDIR)$(BINDIR)'
	$(INSTALL) -m 644 $(OUT)/$(IMPLIB) '$(LIB)'

ARCHIVE_FLAGS = -- $(PRINT_NATIVE_LIBS)

# This linker cannot be trusted to join objects, but after LTO ours is one already, and needs little
# of the rest. So the members stay as they are, and every other name that they define gets a prefix.
# The stubs that import from Windows' own libraries keep theirs.
$(OUT)/libhuffman.a: $(OUT)/rustc.a $(OUT)/names
	$(OBJCOPY) --strip-debug -R .llvmbc -R .llvmcmd $< $(OUT)/stripped.a
	$(NM) -g --defined-only $(OUT)/stripped.a > $(OUT)/defined
	awk 'NR == FNR { ours[$$1]; ours["_" $$1]; next } \
		NF == 1 { rust = /\.o:$$/ && !/\.dll/ } \
		NF == 3 && rust && !($$3 in ours) && !seen[$$3]++ { print $$3, "libhuffman." $$3 }' \
		$(OUT)/names $(OUT)/defined > $(OUT)/renamed
	$(OBJCOPY) --redefine-syms=$(OUT)/renamed $(OUT)/stripped.a $@
