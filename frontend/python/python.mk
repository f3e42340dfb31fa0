# The Python package. PYTHONPATH=build/python uses it without installing.
PYTHON_FILES := $(wildcard frontend/python/panelscope/*.py) frontend/python/panelscope/py.typed
PYTHON_LIBRARIES := $(foreach name,$(LIBRARY_NAMES),lib$(name).so.$(SONAME_VERSION))
# Where this Python looks for packages under the prefix, if it looks there at all.
PYTHONDIR ?= $(or $(shell $(PYTHON) -c 'import site; print(*site.getsitepackages(), site.getusersitepackages(), sep="\n")' \
	2>/dev/null | grep -m 1 '^$(PREFIX)/lib'),$(PREFIX)/lib/python3/dist-packages)
PYTHON_PACKAGE = $(DESTDIR)$(PYTHONDIR)/panelscope

.PHONY: install-python uninstall-python lint-python
all: $(BUILD)/python/panelscope/py.typed
install-main: install-python
uninstall: uninstall-python
run-lint: lint-python

$(BUILD)/python/panelscope/py.typed: $(PYTHON_FILES)
	@rm -rf $(@D) && mkdir -p $(@D)
	@cp $^ $(@D)
	@ln -s $(addprefix ../../,$(PYTHON_LIBRARIES)) $(@D)

install-python:
	install -D -m 644 -t "$(PYTHON_PACKAGE)" $(PYTHON_FILES)
	ln -sfr $(foreach library,$(PYTHON_LIBRARIES),"$(DESTDIR)$(LIBDIR)/$(library)") "$(PYTHON_PACKAGE)"

uninstall-python:
	rm -rf "$(PYTHON_PACKAGE)"

lint-python:
	$(PYTHON) -m flake8 --max-line-length 120 frontend/python docs/examples/python
	$(PYTHON) -m mypy --config-file frontend/python/mypy.ini --cache-dir $(BUILD)/mypy frontend/python/panelscope
