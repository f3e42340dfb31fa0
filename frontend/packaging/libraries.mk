# The static and shared libraries. Included by the top Makefile.

# What needs libpng is a member of its own in the archive, with a private copy of the helpers that it uses. A program
# that saves no picture then links without libpng.
PICTURE_FILES := $(call objects,emu/api/picture_files.c $(addprefix emu/present/,png_file.c compare.c output.c))
$(BUILD)/obj/archive/panelscope.o: $(filter-out $(PICTURE_FILES),$(CORE))
$(BUILD)/obj/archive/picture-files.o: $(PICTURE_FILES) $(call objects,emu/base/text.c emu/base/units.c)
$(BUILD)/obj/archive/preview.o: $(PREVIEW)

# With -flto, GCC's partial link would keep its intermediate code, whose names objcopy cannot reach.
MACHINE_CODE = $(if $(findstring -flto,$(CFLAGS)),$(CFLAGS) -fPIC \
	$(shell $(CC) -flinker-output=nolto-rel -E - </dev/null >/dev/null 2>&1 && echo -flinker-output=nolto-rel))

# Each member is one object whose inner names are made local, so an archive too exports only ps_ symbols.
$(addprefix $(BUILD)/obj/archive/,panelscope.o picture-files.o preview.o):
	@mkdir -p $(@D)
	@$(CC) $(MACHINE_CODE) -r -nostdlib $^ -o $@
	@$(OBJCOPY) --wildcard --keep-global-symbol='ps_*' $@

$(BUILD)/libpanelscope.a: $(BUILD)/obj/archive/panelscope.o $(BUILD)/obj/archive/picture-files.o
$(BUILD)/libpanelscope-preview.a: $(BUILD)/obj/archive/preview.o
$(BUILD)/lib%.a:
	@echo "AR $@"
	@rm -f $@
	@$(AR) rcs $@ $^

# The preview looks for the core beside itself, so the pair works under any prefix.
$(BUILD)/libpanelscope.so: $(CORE)
$(BUILD)/libpanelscope-preview.so: $(PREVIEW) $(BUILD)/libpanelscope.so
$(BUILD)/libpanelscope-preview.so: private SHARED_FLAGS := -Wl,-rpath,'$$ORIGIN'
$(BUILD)/lib%.so:
	@echo "LD $@"
	@$(LINK) -shared -Wl,-soname,$(@F).$(SONAME_VERSION),--version-script=emu/api/exports.map $(SHARED_FLAGS) $^ \
		$(WINDOW_LIBS) -lpng $(CORE_LIBS) -o $@.$(VERSION)
	@ln -sf $(@F).$(VERSION) $@.$(SONAME_VERSION)
	@ln -sf $(@F).$(SONAME_VERSION) $@
