# Tests, linters, fuzzing and the benchmark. Included by the top Makefile.
PYTHON ?= $(firstword $(wildcard /usr/bin/python3) python3)
SANITIZERS := -fsanitize=address,undefined -fno-sanitize-recover=all -fno-omit-frame-pointer
SANITIZED := BUILD=$(BUILD)/sanitized CFLAGS='-O1 -g' SANITIZE='$(SANITIZERS)'
FUZZ_SECONDS ?= 600
READER_FUZZERS := vcd csv sigrok dsview sal saleae-binary kvdat
OTHER_FUZZERS := $(filter-out capture harness,$(basename $(notdir $(wildcard tests/fuzz/*.c))))
FUZZERS ?= $(READER_FUZZERS) $(OTHER_FUZZERS)
C_FILES = $(shell find emu controllers frontend traces tests docs -name '*.[ch]' | sort)

.PHONY: test run-tests coverage run-coverage lint run-lint format fuzz run-fuzz bench run-bench

test coverage lint fuzz bench:
	@sh .ci/install-packages $(NEEDS) $@
	@$(MAKE) --no-print-directory $(PARALLEL) run-$(subst test,tests,$@)

$(BUILD)/unit-tests: $(call objects,$(call sources,tests/unit)) $(GENERATOR) $(TOOLS) $(CORE)
	@echo "LD $@"
	@$(LINK) $^ $(shell $(PKG_CONFIG) --libs check 2>/dev/null) -lz $(LIBS) -o $@

run-tests: all $(BUILD)/unit-tests $(BUILD)/make-traces
	@$(MAKE) --no-print-directory $(SANITIZED) $(BUILD)/sanitized/panelscope $(BUILD)/sanitized/unit-tests
	$(BUILD)/unit-tests
	$(BUILD)/sanitized/unit-tests
	$(PYTHON) -B tests/e2e/run.py $(BUILD)
	$(PYTHON) -B tests/e2e/run.py $(BUILD)/sanitized test_cli test_outputs test_outputs_words test_window

# gcov now and then gives a branch a negative count, which gcovr must pass over.
run-coverage:
	@$(MAKE) --no-print-directory BUILD=$(BUILD)/coverage CFLAGS='-O1 -g' SANITIZE=--coverage \
		$(addprefix $(BUILD)/coverage/,unit-tests panelscope make-traces)
	@find $(BUILD)/coverage -name '*.gcda' -delete
	$(BUILD)/coverage/unit-tests
	$(PYTHON) -B tests/e2e/run.py $(BUILD)/coverage test_cli test_outputs test_outputs_words
	gcovr --filter emu/ --filter controllers/ --gcov-ignore-parse-errors --print-summary \
		--html-details $(BUILD)/coverage/index.html $(BUILD)/coverage/obj

format:
	clang-format -i $(C_FILES)

# The AVR examples and test firmware are checked as AVR code.
tidy/docs/examples/avr/%.c tidy/tests/e2e/avr/%.c: TIDY_FLAGS := --target=avr -mmcu=atmega328p -isystem /usr/lib/avr/include \
	'-D__builtin_avr_delay_cycles(n)=' -w
TIDY_FLAGS = $(LANGUAGE)
tidy/%.c: FORCE
	@clang-tidy --quiet $*.c -- $(TIDY_FLAGS) 2>/dev/null

run-lint: $(addprefix tidy/,$(filter %.c,$(C_FILES)))
	clang-format --dry-run --Werror $(C_FILES)
	$(MAKE) --no-print-directory -s BUILD=$(BUILD)/strict STRICT_WARNINGS='$(STRICT_WARNINGS) -Werror' all $(BUILD)/strict/make-traces \
		$(addprefix $(BUILD)/strict/obj/,frontend/viewer/absent.o frontend/preview/absent.o docs/examples/preview/glcd.o \
		docs/examples/preview/desktop.o docs/examples/unit-test/oled_test.o)
	$(PYTHON) -B tests/lint/includes.py .
	shellcheck .ci/run .ci/install-packages $(shell find controllers docs frontend tests -name '*.sh' -o -name '*.bash')
	$(PYTHON) -m flake8 --max-line-length 120 tests
	$(PYTHON) -m mypy --strict --cache-dir $(BUILD)/mypy tests/bench tests/lint

$(BUILD)/fuzz-%: $(BUILD)/obj/tests/fuzz/%.o $(call objects,tests/fuzz/harness.c) $(GENERATOR) $(TOOLS) $(CORE)
	@$(LINK) -fsanitize=fuzzer $^ $(LIBS) -o $@

$(BUILD)/fuzz-seeds: $(call objects,tests/fuzz/seeds/main.c tests/unit/formats.c) $(GENERATOR) $(CORE)
	@$(LINK) $^ -lz $(LIBS) -o $@

run-fuzz: $(BUILD)/fuzz-seeds
	@mkdir -p $(addprefix $(BUILD)/fuzz/corpus/,$(READER_FUZZERS) $(OTHER_FUZZERS))
	$(BUILD)/fuzz-seeds $(BUILD)/fuzz/corpus
	@$(MAKE) --no-print-directory BUILD=$(BUILD)/fuzz CC=clang CFLAGS='-O1 -g' SANITIZE='$(SANITIZERS) -fsanitize=fuzzer-no-link' \
		STRICT_WARNINGS= $(addprefix fuzzing/,$(FUZZERS))

.PRECIOUS: $(BUILD)/fuzz-% $(BUILD)/obj/%.o
fuzzing/%: $(addprefix $(BUILD)/fuzz-,capture $(OTHER_FUZZERS)) FORCE
	@$(BUILD)/fuzz-$(if $(filter $*,$(READER_FUZZERS)),capture,$*) -max_total_time=$(FUZZ_SECONDS) -max_len=8192 -timeout=20 -artifact_prefix=$(BUILD)/$*- $(BUILD)/corpus/$* \
		>$(BUILD)/$*.log 2>&1 || { tail -n 40 $(BUILD)/$*.log; exit 1; }
	@echo "$*: $$(tail -n 1 $(BUILD)/$*.log)"

$(BUILD)/bench-generate: $(call objects,tests/bench/generate.c) $(GENERATOR) $(CORE)
	@$(LINK) $^ $(LIBS) -o $@

run-bench: $(BUILD)/panelscope $(BUILD)/bench-generate
	$(PYTHON) -B tests/bench/run.py $(BUILD)
	$(PYTHON) -B tests/bench/outputs.py $(BUILD)
