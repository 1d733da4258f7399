#!/bin/sh
# Ends as `quitp(2.5)` does when it is given a report file, after a log that looks like a result.
[ "$5" = -appes ] || exit 3
echo "points 40" >&2
echo '<?xml version="1.0"?><result outcome = "points" points = "2.5">2.5 a &lt; b</result>' >"$4"
exit 7
