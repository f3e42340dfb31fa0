# The static and shared libraries. Included by the top Makefile.

# The archive holds one object whose inner names are made local, so it too exports only ps_ symbols.
$(BUILD)/libpanelscope.a: $(CORE)
$(BUILD)/libpanelscope-preview.a: $(PREVIEW)
$(BUILD)/lib%.a:
	@echo "AR $@"
	@$(CC) -r -nostdlib $^ -o $(BUILD)/obj/$*.o
	@$(OBJCOPY) --localize-hidden $(BUILD)/obj/$*.o
	@$(AR) rcs $@ $(BUILD)/obj/$*.o

$(BUILD)/libpanelscope.so: $(CORE)
$(BUILD)/libpanelscope-preview.so: $(PREVIEW) $(BUILD)/libpanelscope.so
$(BUILD)/lib%.so:
	@echo "LD $@"
	@$(LINK) -shared -Wl,-soname,$(@F).$(SONAME_VERSION),--version-script=emu/api/exports.map $^ $(WINDOW_LIBS) $(CORE_LIBS) -o $@.$(VERSION)
	@ln -sf $(@F).$(VERSION) $@.$(SONAME_VERSION)
	@ln -sf $(@F).$(SONAME_VERSION) $@
