#!/bin/sh
# A checker or interactor of any convention, which is its last argument. It checks that it was
# called as that convention says, and then does what each line of the solution's output says.
for convention; do :; done
input=/dev/null answer=none output=/dev/stdin to=/dev/stdout
exec 7>&1
case $convention in
icpc) input=$1 answer=$2 folder=$3 ;;
testlib | sio2) input=$1 output=$2 answer=$3 ;;
cms) input=$1 answer=$2 output=$3 ;;
lemon) [ "$4 $5" = "40 score.txt" ] && input=$1 output=$2 answer=$3 ;;
omegaup) [ "$1 $2" = "0 c11-gcc" ] && input=data.in answer=data.out ;;
tioj) [ "$4" = c17 ] && grep -q fgets "$5" && output=$1 input=$2 answer=$3 ;;
tioj-json)
    field() { sed "s/.*\"$1\":\"\([^\"]*\)\".*/\1/" "$2"; }
    input=$(field input_file "$1") output=$(field user_output_file "$1") answer=$(field answer_file "$1")
    original=$(field original_verdict "$1")
    ;;
icpc-interactor) input=$1 answer=$2 folder=$3 && cat "$1" ;;
testlib-interactor) input=$1 answer=$3 transcript=$2 && cat "$1" ;;
sio2-interactor) answer='' output=/dev/fd/$2 to=/dev/fd/$3 && cat >"/dev/fd/$3" ;;
cms-interactor)
    answer='' output=$1 to=$2
    while [ $# -gt 1 ]; do
        cat input.txt >"$2"
        shift 2
    done
    ;;
esac
[ -z "$answer" ] || { [ -s "$input" ] && [ "$(head -n 1 "$answer")" = answer ]; } || exit 99

[ "$output" = /dev/stdin ] || exec <"$output"
obey() {
    case $word in
    exit) exit "$first" ;;
    print) echo "$first $rest" >&7 ;;
    complain) echo "$first $rest" >&2 ;;
    write) printf '%b\n' "$rest" >>"$folder$first" ;;
    record) echo "$first $rest" >>"$transcript" ;;
    original) echo "{\"verdict\": \"AC\", \"message\": \"$original\"}" ;;
    flood) head -c 200000 /dev/zero || exit 98 ;;
    log) yes 'ok so far' | head -n 20000 >&2 ;;
    spin) while :; do :; done ;;
    find) [ -s "$first" ] || exit 43 ;;
    close) exec >&- 7>&- ;;
    linger) cat >/dev/null && exit 42 ;;
    crash) kill -SEGV $$ ;;
    tell) echo "$first $rest" >"$to" ;;
    nap) sleep "$first" ;;
    think) timeout "$first" sh -c 'while :; do :; done' ;;
    # Keeps the lines up to `done`, and obeys them once the solution's output has ended.
    wait) sed '/^done$/,$d' >/tmp/later && obey_all </tmp/later ;;
    esac
}
obey_all() {
    while read -r word first rest; do obey; done
}
obey_all
case $convention in icpc*) exit 43 ;; esac
