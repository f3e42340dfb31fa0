#!/bin/sh
# Writes the C list of the chips that the given sources define. Usage: list-chips.sh FILE...
set -eu

chips=$(sed -n 's/^const ChipType \([a-z0-9_]*\) = .*/\1/p' "$@")
echo '#include "emu/chip/catalog.h"'
for chip in $chips; do
    echo "extern const ChipType $chip;"
done
echo 'const ChipType *const catalog_chips[] = {'
for chip in $chips; do
    echo "    &$chip,"
done
echo '    NULL};'
