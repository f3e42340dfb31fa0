# make             build/panelscope and the libraries; installs nothing
# make demo, test  install what they lack, then run
# SDL=0 leaves the window out, and AVR=0 the simulator bridge. docs/building.md lists the other targets.
VERSION := $(shell sed -n 's/^\#define PS_VERSION "\(.*\)"/\1/p' emu/panelscope.h)
SONAME_VERSION := 1
BUILD ?= build
SDL ?= 1
AVR ?= $(shell test -e /usr/include/simavr/sim_avr.h && test -e /usr/include/libelf.h && echo 1)
CFLAGS ?= -O2 -g
PKG_CONFIG ?= pkg-config
OBJCOPY ?= objcopy
PARALLEL = $(if $(filter -j%,$(MAKEFLAGS)),,-j$(shell nproc 2>/dev/null || echo 2))
NEEDS := build $(if $(filter 1,$(SDL)),window)

# Callbacks share signatures, so unused parameters are normal.
WARNINGS := -Wall -Wextra -Wpedantic -Wno-unused-parameter
STRICT_WARNINGS := -Wconversion -Wsign-conversion -Wshadow -Wstrict-prototypes -Wmissing-prototypes -Wold-style-definition \
	-Wcast-qual -Wwrite-strings -Wdouble-promotion -Wvla -Wundef
PACKAGES := libcjson libpng libzip libisal $(if $(filter 1,$(SDL)),sdl2 SDL2_ttf fontconfig)
INCLUDES := -I. -Iemu -Ifrontend/preview -isystem /usr/include/simavr \
	$(patsubst -I%,-isystem %,$(shell $(PKG_CONFIG) --cflags $(PACKAGES) 2>/dev/null))
LANGUAGE := -std=c11 -D_GNU_SOURCE -D_FILE_OFFSET_BITS=64 $(INCLUDES)
COMPILE = $(CC) $(LANGUAGE) $(WARNINGS) -pthread -fPIC -fvisibility=hidden -fno-math-errno -MMD -MP $(CPPFLAGS) $(CFLAGS) $(SANITIZE)
LINK = $(CC) -pthread $(CFLAGS) $(SANITIZE) $(LDFLAGS) -Wl,--as-needed
CORE_LIBS := -lcjson -lm
LIBS := -lpng -lgif -lzip -lisal $(CORE_LIBS)
WINDOW_LIBS := $(if $(filter 1,$(SDL)),-lSDL2_ttf -lSDL2 -lfontconfig)

objects = $(patsubst %.c,$(BUILD)/obj/%.o,$(1))
sources = $(shell find $(wildcard $(1)) -name '*.c' | sort)
CORE := $(call objects,$(call sources,$(addprefix emu/,base timing bus chip glass module machine judge present api) controllers)) \
	$(BUILD)/obj/modules.o $(BUILD)/obj/chips.o
TOOLS := $(call objects,$(filter-out frontend/cli/main.c,\
	$(call sources,emu/capture emu/scope emu/replay frontend/cli frontend/export frontend/viewer/model)))
WINDOW := $(call objects,$(if $(filter 1,$(SDL)),$(wildcard frontend/viewer/sdl/*.c),frontend/viewer/absent.c))
PREVIEW := $(call objects,$(if $(filter 1,$(SDL)),$(filter-out %/absent.c,$(wildcard frontend/preview/*.c)),frontend/preview/absent.c))
GENERATOR := $(call objects,traces/generator/wave.c traces/generator/save.c)
PROGRAMS := $(BUILD)/panelscope $(if $(filter 1,$(AVR)),$(BUILD)/panelscope-avr)
LIBRARIES := $(foreach name,panelscope panelscope-preview,$(BUILD)/lib$(name).a $(BUILD)/lib$(name).so)

.PHONY: all demo run-demo traces gallery clean FORCE
.DELETE_ON_ERROR:
all: $(PROGRAMS) $(LIBRARIES)

$(BUILD)/obj/%.o: %.c $(BUILD)/settings
	@mkdir -p $(@D)
	@echo "CC $<"
	@$(COMPILE) $(if $(filter tests/%,$<),,$(STRICT_WARNINGS)) -c $< -o $@

$(BUILD)/settings: FORCE
	@$(PKG_CONFIG) --exists --print-errors $(PACKAGES) && echo '#include <gif_lib.h>' | $(CC) $(CPPFLAGS) -E - >/dev/null || \
		{ echo "Libraries are missing. 'make demo' or 'sh .ci/install-packages $(strip $(NEEDS))' installs them." >&2; exit 1; }
	@mkdir -p $(@D)
	@echo '$(CC) $(CFLAGS) $(SANITIZE) $(SDL)' | cmp -s - $@ || echo '$(CC) $(CFLAGS) $(SANITIZE) $(SDL)' >$@

$(BUILD)/modules.c: controllers/embed-modules.sh controllers/modules $(wildcard controllers/modules/*.json)
	@mkdir -p $(@D)
	@sh $< $(sort $(filter %.json,$^)) >$@

$(BUILD)/chips.c: controllers/list-chips.sh controllers $(call sources,controllers)
	@mkdir -p $(@D)
	@sh $< $(filter %.c,$^) >$@

$(BUILD)/obj/modules.o $(BUILD)/obj/chips.o: $(BUILD)/obj/%.o: $(BUILD)/%.c $(BUILD)/settings
	@mkdir -p $(@D)
	@$(COMPILE) -Wno-overlength-strings -c $< -o $@

$(BUILD)/panelscope: $(call objects,frontend/cli/main.c) $(WINDOW) $(TOOLS) $(CORE)
	@echo "LD $@"
	@$(LINK) $^ $(WINDOW_LIBS) $(LIBS) -o $@

$(BUILD)/panelscope-avr: $(call objects,$(call sources,frontend/avr)) $(PREVIEW) $(TOOLS) $(CORE)
	@echo "LD $@"
	@$(LINK) $^ -lsimavr -lelf $(WINDOW_LIBS) $(LIBS) -o $@

$(BUILD)/make-traces: $(call objects,$(call sources,traces/generator)) $(CORE)
	@$(LINK) $^ $(LIBS) -o $@

traces: $(BUILD)/make-traces
	@mkdir -p traces/faulty
	TZ=UTC $< traces

DEMO := traces/lg12864b.sr --module lg12864b

demo:
	@sh .ci/install-packages $(NEEDS)
	@$(MAKE) --no-print-directory $(PARALLEL) run-demo

run-demo: $(BUILD)/panelscope
	$< replay $(DEMO) --png $(BUILD)/demo.png --board
	@echo; echo "The screen is in $(BUILD)/demo.png."
	@if [ $(SDL) = 1 ] && [ -n "$$DISPLAY$$WAYLAND_DISPLAY" ]; then \
		echo "Opening the window: ? lists the keys, and q quits."; $< view $(DEMO) || true; \
	else echo "With a display, '$< view $(DEMO)' plays it in a window."; fi

# Each picture of the gallery is drawn afresh from the sample of the same name.
GALLERY ?= $(filter $(basename $(notdir $(wildcard traces/*.sr))),$(basename $(notdir $(wildcard docs/pictures/*.png))))

gallery: $(BUILD)/panelscope
	@mkdir -p docs/pictures
	for module in $(GALLERY); do \
		$< replay traces/$$module.sr --module $$module --board --scale 4 --quiet --png docs/pictures/$$module.png || exit; done

include tests/tests.mk $(sort $(wildcard frontend/*/*.mk tests/*/*.mk))

clean:
	rm -rf $(BUILD)

-include $(shell find $(BUILD)/obj -name '*.d' 2>/dev/null)
