# shellcheck shell=sh
# What the launcher of the package shares with that of the source tree.

# Left to itself, Java spends nearly as long on compiling a replay as on running it.
LATE_COMPILER="-XX:Tier4InvocationThreshold=100000 -XX:Tier4MinInvocationThreshold=20000
  -XX:Tier4CompileThreshold=300000 -XX:Tier4BackEdgeThreshold=800000"
THRIFTY_COMPILER="$LATE_COMPILER -XX:FreqInlineSize=100 -XX:InlineSmallCode=600 -XX:LoopUnrollLimit=0"
given_options="${JAVA_OPTS:-} ${JAVA_TOOL_OPTIONS:-} ${JDK_JAVA_OPTIONS:-} ${_JAVA_OPTIONS:-}"
archive=

# Sets java and java_version, or stops with one line.
find_java() {
  java=${JAVA_HOME:+$JAVA_HOME/bin/}java
  if ! command -v "$java" >/dev/null 2>&1; then
    echo "allocator: no Java found at '$java'; install Java 17 or later, or set JAVA_HOME" >&2
    exit 1
  fi
  # Java's own file answers much sooner than Java does.
  java_path=$(readlink -f "$(command -v "$java")" 2>/dev/null) || java_path=$java
  java_version=$(sed -n 's/^JAVA_VERSION="\(1\.\)\{0,1\}\([0-9][0-9]*\).*/\2/p' "${java_path%/bin/java}/release" 2>/dev/null) || true
  if [ -z "$java_version" ]; then
    java_version=$("$java" -version 2>&1 | sed -n 's/.* version "\(1\.\)\{0,1\}\([0-9][0-9]*\).*/\2/p' | head -n 1)
  fi
  if [ "${java_version:-0}" -lt 17 ]; then
    echo "allocator: needs Java 17 or later, but '$java' is version ${java_version:-unknown}; set JAVA_HOME" >&2
    exit 1
  fi
}

# Takes the package's folder. A class-data archive suits only one Java and one folder, so the first command makes it,
# in the background. Where that fails, all runs as it would without.
use_archive() {
  case $given_options in
    *-Xshare* | *Archive* | *AOT*) return ;;
  esac
  [ -n "${XDG_CACHE_HOME:-${HOME:-}}" ] || return 0
  cache=${XDG_CACHE_HOME:-$HOME/.cache}/allocator/classes
  # shellcheck disable=SC2012 # The listing is only summed.
  key=$(LC_ALL=C TZ=UTC ls -lniL "$java_path" "$1"/lib/allocator-* 2>&1 | cksum)
  name=$cache/${key%% *}
  if [ -f "$name.jsa" ]; then
    # Java 17 crashes on an archive that is cut short.
    if [ "$(wc -c <"$name.jsa")" = "$(cat "$name.size")" ]; then
      archive=$name.jsa
    else
      rm -f "$name.jsa" "$name.size" || true
    fi 2>/dev/null
  elif [ -s "$name.size" ] && [ ! -f "$name.part" ]; then
    # The archive was deleted, so the next command makes it again.
    rm -f "$name.size" 2>/dev/null || true
  elif mkdir -p "$cache" 2>/dev/null && (set -C && : >"$name.size") 2>/dev/null; then
    (
      find "$cache" -type f -mtime +30 -exec rm -f {} +
      nice "$java" -XX:+UseSerialGC "-XX:ArchiveClassesAtExit=$name.part" -cp "$1/lib/*" allocator.cli.Main \
        solve "$1/examples/tasks.csv" "$1/examples/workers.csv" &&
        wc -c <"$name.part" >"$name.size" && mv "$name.part" "$name.jsa"
    ) </dev/null >/dev/null 2>&1 &
  fi
}

# Takes the class path, then the command line.
run_allocator() {
  class_path=$1
  shift
  case ${1:-} in
    demo) options="-Xmx512m -XX:TieredStopAtLevel=1" ;;
    publish | tail) options="-XX:TieredStopAtLevel=1" ;;
    solve) options=$LATE_COMPILER ;;
    replay | compare) options=$THRIFTY_COMPILER ;;
    *) options="" ;;
  esac
  case "${1:-} $given_options" in
    serve\ * | *-XX:+Use*GC* | *\ @*) ;;
    *) options="$options -XX:+UseSerialGC" ;;
  esac
  # Kafka's codecs and RocksDB load native code, which newer Javas warn of.
  if [ "$java_version" -ge 24 ]; then
    options="$options --enable-native-access=ALL-UNNAMED --sun-misc-unsafe-memory-access=allow"
  fi
  # Java's own messages would spoil a plan or a log on standard output. It reads these variables before our options.
  options="$options -XX:+DisplayVMOutputToStderr"
  case "${JAVA_TOOL_OPTIONS:-} ${JDK_JAVA_OPTIONS:-}" in
    *-Xlog* | *-verbose*) ;;
    *) options="$options -Xlog:disable -Xlog:all=warning:stderr" ;;
  esac
  if [ -t 2 ]; then
    options="$options -Dallocator.terminal=true"
  fi
  set -f
  # shellcheck disable=SC2086 # Both hold several words.
  exec "$java" $options ${archive:+"-XX:SharedArchiveFile=$archive" "-Xlog:cds*=off" "-Xlog:cds*=off:stderr"} \
    ${JAVA_OPTS:-} -cp "$class_path" allocator.cli.Main "$@"
}
