#!/bin/sh
# A compiler that needs a file from the folder that it was installed into.
home=$(dirname "$(readlink -f "$0")")/..
[ "$1" = --version ] && exec cat "$home/share/version"
cat "$home/share/prelude" "$1" > program && chmod +x program
