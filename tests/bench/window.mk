# make bench-window: what the window's frames and seeks cost.
.PHONY: bench-window
bench-window: $(BUILD)/panelscope $(BUILD)/bench/tft.sr
	@sh .ci/install-packages bench-window
	$(PYTHON) -B tests/bench/window.py $(BUILD)/panelscope traces/lg12864b.sr:lg12864b \
		traces/lm12896dfw.sr:lm12896dfw $(BUILD)/bench/tft.sr:ili9341-240x320
