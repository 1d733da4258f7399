#!/bin/sh
# Fails, so that the jury sees its arguments. Tests add the lines by which testlib is known.
for argument; do
    case $argument in
    /*) words="$words PATH" ;;
    *) words="$words $argument" ;;
    esac
done
echo "wrong answer$words" >&2
exit 1
