# The benchmark's 240 x 320 capture.
$(BUILD)/bench-tft: $(call objects,tests/bench/tft.c) $(GENERATOR) $(CORE)
	@$(LINK) $^ $(LIBS) -o $@

$(BUILD)/bench/tft.sr: $(BUILD)/bench-tft
	@mkdir -p $(@D)
	$< $@

run-bench: $(BUILD)/bench/tft.sr
