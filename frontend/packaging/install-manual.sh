#!/bin/sh
# Copies the README, the manual and the examples into FOLDER. Usage, from the top of the source: install-manual.sh FOLDER
set -eu
folder=$1

# The source is not installed, so a link into it becomes plain text. The README moves in beside the pages.
mend_links() {
    sed -E -e 's#\[([^]]*)\]\((\.\./)*(emu|controllers|frontend|tests|traces|\.ci|Makefile)(/[^)]*)?\)#\1#g' \
        -e 's#(\]\(|src=")docs/#\1#g' -e 's#\]\(\.\./README\.md#](README.md#g'
}

find README.md docs -type f ! -name '*.1' ! -path '*/__pycache__/*' ! -path '*/.*' | while read -r file; do
    target=$folder/${file#docs/}
    install -D -m 644 "$file" "$target"
    case $file in
    *.md) mend_links <"$file" >"$target" ;;
    esac
done
