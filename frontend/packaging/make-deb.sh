#!/bin/sh
# Packs the tree installed in FOLDER/PART into the folder above FOLDER.
# Usage: make-deb.sh FOLDER main|avr VERSION MAINTAINER
set -eu
part=$2 version=$3 maintainer=$4
cd "$1"

mkdir -p debian "$part/DEBIAN"
echo 'Source: panelscope' >debian/control # dpkg-shlibdeps will not run without it
architecture=$(dpkg --print-architecture)
strip --strip-unneeded "$part"/usr/bin/*
if [ "$part" = main ]; then
    name=panelscope summary='emulator of display controllers that replays logic captures'
    extra=', fonts-dejavu-core'
    suggests='python3, python3-luma.oled, python3-luma.lcd, panelscope-avr'
    find main/usr/lib -type f -name '*.so.*' -exec strip --strip-unneeded {} +
    echo 'activate-noawait ldconfig' >main/DEBIAN/triggers
    # Python leaves compiled files beside the package, which dpkg does not know of.
    cat >main/DEBIAN/prerm <<'END'
#!/bin/sh
set -e
rm -rf "${DPKG_ROOT:-}/usr/lib/python3/dist-packages/panelscope/__pycache__"
END
    chmod 755 main/DEBIAN/prerm
else
    name=panelscope-avr summary='runs AVR firmware against an emulated display (links simavr, GPL-3)'
    extra=", panelscope (= $version)"
    suggests='gcc-avr, avr-libc'
fi
# The preview library needs nothing that the program does not.
needs=$(dpkg-shlibdeps -O "$part"/usr/bin/* | sed 's/^shlibs:Depends=//')

cat >"$part/DEBIAN/control" <<END
Package: $name
Version: $version
Architecture: $architecture
Maintainer: $maintainer
Installed-Size: $(du -sk "$part/usr" | cut -f1)
Depends: $needs$extra
Suggests: $suggests
Section: electronics
Priority: optional
Description: $summary
 Panelscope checks a display bus against the datasheet's timing, says why a
 screen is blank or garbled, and draws the panel as it looks.
END
chmod -R go+rX,go-w "$part"
dpkg-deb --root-owner-group --build "$part" "../${name}_${version}_$architecture.deb"
