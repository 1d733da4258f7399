#!/bin/sh
# Stands in for `java` when kotlinc starts its compiler. kotlinc's own class loader unpacks the whole
# compiler first, and gains little from a class-data archive, so the compiler goes on the class path.
case " $* " in
*" org.jetbrains.kotlin.preloading.Preloader -cp "*/kotlin-compiler.jar" "*) ;;
*) exec java "$@" ;;
esac
for word do
  shift
  case $word in
  */kotlin-preloader.jar) lib=${word%/*} ;;
  org.jetbrains.kotlin.preloading.Preloader) is_after_loader=1 ;;
  -cp) if [ "$is_after_loader" ]; then is_after_loader=; else set -- "$@" "$word"; fi ;;
  "$lib/kotlin-compiler.jar")
    # The jar names these as its neighbours, which Java misses where the jar is a link.
    for name in annotations-13.0 kotlin-stdlib kotlin-reflect kotlin-script-runtime trove4j; do
      if [ -e "$lib/$name.jar" ]; then word=$word:$lib/$name.jar; fi
    done
    set -- "$@" "$word"
    ;;
  *) set -- "$@" "$word" ;;
  esac
done
exec java "$@" -kotlin-home "${lib%/*}"
