# Installing and packaging. Included by the top Makefile.
PREFIX ?= /usr/local
LIBDIR ?= $(PREFIX)/lib
MAINTAINER ?= Panelscope <panelscope@localhost>
PACKAGING := frontend/packaging
ROOT = $(DESTDIR)$(PREFIX)
LIBRARY_NAMES := panelscope panelscope-preview
COMPLETIONS := share/bash-completion/completions
MANUAL = $(ROOT)/share/doc/panelscope
CMAKE_PACKAGE = $(DESTDIR)$(LIBDIR)/cmake/panelscope
# A program must be told where the library is, unless that is one of the loader's own folders.
RPATH_FLAG := -Wl,-rpath,$${libdir}
FILL_IN = sed -e 's|@PREFIX@|$(PREFIX)|; s|@LIBDIR@|$(LIBDIR)|; s|@VERSION@|$(VERSION)|; s|@SONAME_VERSION@|$(SONAME_VERSION)|' \
	-e 's|@SDL@|$(filter -lSDL2,$(WINDOW_LIBS))|; s|@RPATH@|$(if $(filter /lib% /usr/lib%,$(LIBDIR)),,$(RPATH_FLAG) )|' \
	-e "s|@LIB_TO_INCLUDE@|$$(realpath -m --relative-to="$(DESTDIR)$(LIBDIR)" "$(ROOT)/include")|"

.PHONY: install install-main install-avr uninstall dist deb run-deb

install: install-main $(if $(filter 1,$(AVR)),install-avr)
	@if [ -z "$(DESTDIR)" ] && [ "$$(id -u)" = 0 ] && command -v ldconfig >/dev/null; then ldconfig; fi

install-main: $(BUILD)/panelscope $(LIBRARIES)
	install -D -m 755 $(BUILD)/panelscope "$(ROOT)/bin/panelscope"
	install -D -m 644 -t "$(ROOT)/include" emu/panelscope.h frontend/preview/panelscope_preview.h
	install -D -m 644 -t "$(ROOT)/share/man/man1" docs/panelscope.1
	install -D -m 644 $(PACKAGING)/completion.bash "$(ROOT)/$(COMPLETIONS)/panelscope"
	install -D -m 644 -t "$(ROOT)/share/panelscope/traces" $(wildcard traces/*.sr)
	install -D -m 644 -t "$(ROOT)/share/panelscope/traces/faulty" $(wildcard traces/faulty/*.sr)
	install -D -m 644 -t "$(ROOT)/share/panelscope/modules" $(wildcard controllers/modules/*.json)
	sh $(PACKAGING)/install-manual.sh "$(MANUAL)"
	install -d "$(DESTDIR)$(LIBDIR)/pkgconfig" "$(CMAKE_PACKAGE)"
	@set -e; for file in panelscope-config.cmake panelscope-config-version.cmake; do \
		$(FILL_IN) $(PACKAGING)/$$file.in >"$(CMAKE_PACKAGE)/$$file"; \
		chmod 644 "$(CMAKE_PACKAGE)/$$file"; \
	done
	set -e; for name in $(LIBRARY_NAMES); do \
		install -m 644 $(BUILD)/lib$$name.a $(BUILD)/lib$$name.so.$(VERSION) "$(DESTDIR)$(LIBDIR)"; \
		ln -sf lib$$name.so.$(VERSION) "$(DESTDIR)$(LIBDIR)/lib$$name.so.$(SONAME_VERSION)"; \
		ln -sf lib$$name.so.$(SONAME_VERSION) "$(DESTDIR)$(LIBDIR)/lib$$name.so"; \
		$(FILL_IN) $(PACKAGING)/$$name.pc.in >"$(DESTDIR)$(LIBDIR)/pkgconfig/$$name.pc"; \
		chmod 644 "$(DESTDIR)$(LIBDIR)/pkgconfig/$$name.pc"; \
	done

install-avr: $(BUILD)/panelscope-avr
	install -D -m 755 $< "$(ROOT)/bin/panelscope-avr"
	install -d "$(ROOT)/share/man/man1" "$(ROOT)/$(COMPLETIONS)"
	ln -sf panelscope.1 "$(ROOT)/share/man/man1/panelscope-avr.1"
	ln -sf panelscope "$(ROOT)/$(COMPLETIONS)/panelscope-avr"

uninstall:
	rm -f $(foreach name,panelscope panelscope-avr,"$(ROOT)/bin/$(name)" "$(ROOT)/share/man/man1/$(name).1" "$(ROOT)/$(COMPLETIONS)/$(name)")
	rm -f "$(ROOT)/include/panelscope.h" "$(ROOT)/include/panelscope_preview.h"
	rm -f $(foreach name,$(LIBRARY_NAMES),"$(DESTDIR)$(LIBDIR)/pkgconfig/$(name).pc" \
		$(foreach ending,a so so.$(SONAME_VERSION) so.$(VERSION),"$(DESTDIR)$(LIBDIR)/lib$(name).$(ending)"))
	rm -rf "$(MANUAL)" "$(CMAKE_PACKAGE)"
	@rm -f $(foreach file,$(wildcard traces/*.sr traces/faulty/*.sr controllers/modules/*.json),"$(ROOT)/share/panelscope/$(file:controllers/%=%)")
	-@cd "$(ROOT)/share" 2>/dev/null && rmdir panelscope/traces/faulty panelscope/traces panelscope/modules panelscope 2>/dev/null

dist:
	@mkdir -p $(BUILD)
	tar --create --gzip --file $(BUILD)/panelscope-$(VERSION).tar.gz --transform 's|^|panelscope-$(VERSION)/|' \
		--sort=name --owner=0 --group=0 --numeric-owner \
		Makefile README.md emu controllers frontend traces tests docs .ci .clang-format .clang-tidy .gitignore

deb:
	@sh .ci/install-packages $(NEEDS) deb
	@$(MAKE) --no-print-directory $(PARALLEL) run-deb

run-deb: all
	rm -rf $(BUILD)/deb
	set -e; for part in main $(if $(filter 1,$(AVR)),avr); do \
		$(MAKE) -s install-$$part DESTDIR=$(BUILD)/deb/$$part PREFIX=/usr PYTHONDIR=/usr/lib/python3/dist-packages \
			LIBDIR=/usr/lib/$$(dpkg-architecture -qDEB_HOST_MULTIARCH); \
		sh $(PACKAGING)/make-deb.sh $(BUILD)/deb $$part $(VERSION) '$(MAINTAINER)'; \
	done
