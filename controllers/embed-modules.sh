#!/bin/sh
# Prints the C source that embeds the given module files.
set -eu
echo '#include "emu/chip/catalog.h"'
echo 'const BuiltinModule catalog_modules[] = {'
for file in "$@"; do
    basename "$file" .json
done | LC_ALL=C sort | while read -r id; do
    echo "{\"$id\","
    sed 's/[\\"]/\\&/g; s/.*/"&\\n"/' "$(dirname "$1")/$id.json"
    echo '},'
done
echo '{NULL, NULL}};'
