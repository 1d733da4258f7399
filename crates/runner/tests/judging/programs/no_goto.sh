#!/bin/sh
# A source check.
[ "$2" = c ] || exit 1
grep -rq goto "$1" || exit 42
echo "Do not use goto." >"$3teammessage.txt"
exit 43
