# shellcheck shell=sh
# The end of both launchers: becomes the checker's JVM, so that signals reach it. They set $java, $home and $checker.

terminals=
if [ -t 1 ]; then terminals=out; fi
if [ -t 2 ]; then terminals=$terminals,err; fi

# With less inlining and fewer loop tricks, the compiler is done in half the time, and its code is no slower.
tuning='-XX:FreqInlineSize=100 -XX:InlineSmallCode=600 -XX:LoopOptsCount=5 -XX:LoopUnrollLimit=0'
given="${OVERHEAR_JAVA_OPTS:-} ${JAVA_TOOL_OPTIONS:-} ${JDK_JAVA_OPTIONS:-}"

# Another JVM may lack some of these options. A mistake in the user's own should still be told.
case ${OVERHEAR_JAVA_OPTS:-} in
  *-XX:*) ;;
  *) tuning="-XX:+IgnoreUnrecognizedVMOptions $tuning" ;;
esac

# A stored trace has no pauses to avoid, so it gets the collector with the most throughput.
# What outlives one collection is history, which is best moved only once.
case "${1:-} $given" in
  *-XX:+Use*GC*) ;;
  check\ *) tuning="$tuning -XX:+UseParallelGC -XX:GCTimeRatio=4 -XX:+AlwaysTenure -XX:InitialRAMPercentage=4" ;;
esac
if [ "${1:-}" = check ] && grep -q '\[madvise]' /sys/kernel/mm/transparent_hugepage/enabled 2>/dev/null; then
  tuning="$tuning -XX:+UseTransparentHugePages"
fi

# An archive of loaded classes shortens the start. It fits one JDK and one jar, and a JVM that cannot use it starts without.
# shellcheck disable=SC2012 # Only the sizes and times are wanted, to tell files apart.
fit=$({ LC_ALL=C TZ=UTC ls -lLni "$(command -v "$java")" "$checker" | cksum; } 2>/dev/null || true)
classes=${checker%.jar}-${fit%% *}.jsa
archive_classes() (
  unset JAVA_TOOL_OPTIONS JDK_JAVA_OPTIONS
  work=$(mktemp -d "$classes.XXXXXX") || exit
  trap 'rm -rf "$work"' EXIT
  echo 'liveness l: each n sent m(id) has within 1s some n received m(id)' >"$work/a.spec"
  echo '{"node":"n","seq":1,"clock":1,"time":1,"kind":"sent","type":"m","fields":{"id":1}}' >"$work/a.jsonl"
  "$java" -XX:TieredStopAtLevel=1 -XX:ArchiveClassesAtExit="$work/a.jsa" -jar "$checker" \
    check "$work/a.jsonl" --spec "$work/a.spec" --report "$work/a.json" || true
  # An empty one stands for a failure, which is not tried again.
  touch "$work/a.jsa"
  find "${checker%/*}" -maxdepth 1 -name '*.jsa' ! -newer "$checker" -delete
  mv -f "$work/a.jsa" "$classes"
)
if [ "${1:-}" = check ] && [ -w "${checker%/*}" ] && [ -z "$(find "$classes" -newer "$checker" 2>/dev/null)" ]; then
  archive_classes </dev/null >/dev/null 2>&1 || true
fi
set -- -Doverhear.home="$home" -Doverhear.launcher="$0" -Doverhear.terminals="$terminals" -jar "$checker" "$@"
case $given in
  *-Xshare* | *Archive* | *AOT*) ;;
  *) if [ -s "$classes" ]; then set -- -XX:SharedArchiveFile="$classes" '-Xlog:cds*=off' "$@"; fi ;;
esac

# shellcheck disable=SC2086 # The variables hold several options.
exec "$java" $tuning ${OVERHEAR_JAVA_OPTS:-} "$@"
