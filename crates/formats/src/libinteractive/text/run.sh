#!/bin/sh
# Builds @SOURCE@ and @MAIN@, and runs them on each input file that is named, or on all examples.
# The name - stands for standard input.

here=$(cd "$(dirname "$0")" && pwd) || exit
work=$(mktemp -d) || exit
trap 'rm -rf "$work"' EXIT
trap 'exit 130' INT TERM

(cd "$here" && @BUILD_SOLUTION@) || exit
(cd "$here" && @BUILD_MAIN@) || exit

# Runs Main on standard input, with one process of the solution for each of its interfaces.
run() (
  cd "$here" || exit
  pipes=$(mktemp -d "$work/pipes.XXXXXX") || exit
  solutions=
  number=10
  while [ "$number" -lt $((10 + 2 * @PROCESSES@)) ]; do
    own=$pipes/solution$number
    mkdir "$own" && mkfifo "$own/10" "$own/11" || exit
    ln -s "$own/11" "$pipes/$number" && ln -s "$own/10" "$pipes/$((number + 1))" || exit
    LIBINTERACTIVE_PIPES=$own @RUN_SOLUTION@ </dev/null >&2 &
    solutions="$solutions $!"
    number=$((number + 2))
  done
  # The shell makes programs in the background ignore Ctrl+C.
  trap 'kill $solutions 2>/dev/null; exit 130' INT TERM
  LIBINTERACTIVE_PIPES=$pipes @RUN_MAIN@ "$1" @LANGUAGE@
  result=$?
  [ "$result" = 0 ] || echo "@MAIN@: exit code $result" >&2
  for solution in $solutions; do
    wait "$solution" || { result=$? && echo "@SOURCE@: exit code $result" >&2; }
  done
  exit "$result"
)

[ $# -gt 0 ] || set -- "$here"/examples/*.in
status=0
for input; do
  if [ "$input" = - ]; then
    run input || status=1
  else
    echo "== $(basename "$input")" >&2
    run "$(basename "$input" .in)" <"$input" || status=1
  fi
done
exit "$status"
