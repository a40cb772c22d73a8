# macOS.

# The name under which programs look for it is a whole path, and so is set when it is installed.
SONAME = $(LIBDIR)/libhuffman.$(MAJOR).dylib
SHARED = $(LIBDIR)/libhuffman.$(VERSION).dylib
INSTALLED_SHARED = '$(DESTDIR)$(SHARED)' '$(DESTDIR)$(SONAME)' '$(LIB)/libhuffman.dylib'

all: $(OUT)/libhuffman.dylib

$(OUT)/libhuffman.dylib: $(SOURCES)
	mkdir -p $(OUT)
	$(RUSTC) cdylib -- -C link-arg=-Wl,-headerpad_max_install_names \
		-C link-arg=-Wl,-compatibility_version,$(MAJOR),-current_version,$(VERSION)
	cp $(TARGET_DIR)/release/libhuffman.dylib $@

install-shared:
	$(INSTALL) -m 755 $(OUT)/libhuffman.dylib '$(DESTDIR)$(SHARED)'
	$(INSTALL_NAME_TOOL) -id '$(SONAME)' '$(DESTDIR)$(SHARED)'
	ln -sf libhuffman.$(VERSION).dylib '$(DESTDIR)$(SONAME)'
	ln -sf libhuffman.$(MAJOR).dylib '$(LIB)/libhuffman.dylib'

ARCHIVE_FLAGS = -- $(PRINT_NATIVE_LIBS)
ARCH := $(subst aarch64,arm64,$(firstword $(subst -, ,$(CARGO_BUILD_TARGET))))

# Apple's linker makes local whatever is not on the list. C names begin with an underscore.
$(OUT)/libhuffman.a: $(OUT)/rustc.a $(OUT)/names
	sed 's/^/_/' $(OUT)/names > $(OUT)/exports
	$(CC) $(addprefix -arch ,$(ARCH)) -r -nostdlib $$(sed 's/^/-Wl,-u,/' $(OUT)/exports) \
		-Wl,-exported_symbols_list,$(OUT)/exports -o $(OUT)/huffman.o $<
	rm -f $@
	$(AR) rcs $@ $(OUT)/huffman.o
