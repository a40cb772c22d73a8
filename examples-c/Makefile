# `make` builds the examples and runs them.
#
# In the repository they link the archive that ../huffman-ffi builds. Copied elsewhere, or with
# FROM=pkg-config, they link an installed one: shared, or with LINK=static.

FROM ?= $(if $(wildcard ../huffman-ffi),cargo,pkg-config)
LINK ?= shared
BUILD ?= build
PKG_CONFIG ?= pkg-config
# A command to run each example under, such as valgrind.
RUN ?=

CFLAGS ?= -O2
CXXFLAGS ?= -O2
WARNINGS := -Wall -Wextra -pedantic -Werror

ifeq ($(FROM),cargo)
# The library's Makefile has a BUILD of its own.
MAKEOVERRIDES :=
CARGO_TARGET_DIR ?= ../target
LIBRARY := $(CARGO_TARGET_DIR)/libhuffman/libhuffman.a
HUFFMAN_CFLAGS := -I../include
HUFFMAN_LIBS := $(LIBRARY) -lpthread -ldl -lm
else
HUFFMAN_CFLAGS := $(shell $(PKG_CONFIG) --cflags huffman)
ifeq ($(LINK),static)
HUFFMAN_LIBS := $(subst -lhuffman,$(shell $(PKG_CONFIG) --variable=libdir huffman)/libhuffman.a,\
	$(shell $(PKG_CONFIG) --static --libs huffman))
else
HUFFMAN_LIBS := $(shell $(PKG_CONFIG) --libs huffman) \
	-Wl,-rpath,$(shell $(PKG_CONFIG) --variable=libdir huffman)
endif
endif

.PHONY: run FORCE
run: $(addprefix $(BUILD)/,classic buffer stream codebook bare messages context)
	$(RUN) $(BUILD)/classic
	$(RUN) $(BUILD)/buffer
	$(RUN) $(BUILD)/stream < stream.c > $(BUILD)/stream.c.huf
	$(RUN) $(BUILD)/stream -d < $(BUILD)/stream.c.huf > $(BUILD)/stream.c.back
	cmp stream.c $(BUILD)/stream.c.back
	$(RUN) $(BUILD)/codebook
	$(RUN) $(BUILD)/bare
	$(RUN) $(BUILD)/messages
	$(RUN) $(BUILD)/context

$(BUILD)/%: %.c check.h $(LIBRARY) | $(BUILD)
	$(CC) -std=c99 $(WARNINGS) $(CFLAGS) $(HUFFMAN_CFLAGS) $< $(LDFLAGS) $(HUFFMAN_LIBS) -o $@

$(BUILD)/%: %.cpp $(LIBRARY) | $(BUILD)
	$(CXX) -std=c++11 $(WARNINGS) $(CXXFLAGS) $(HUFFMAN_CFLAGS) $< $(LDFLAGS) $(HUFFMAN_LIBS) -o $@

$(BUILD):
	mkdir -p $@

$(LIBRARY): FORCE
	$(MAKE) -C ../huffman-ffi archive
