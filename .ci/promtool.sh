# find_promtool SCRATCH: puts promtool on the PATH. Debian's package is unpacked and not installed, because installing it would start a server.
find_promtool() {
  local home=${XDG_CACHE_HOME:-$HOME/.cache}/scheduler-promtool
  PATH=$PATH:$home/usr/bin
  command -v promtool > /dev/null && return
  (cd "$1" && { apt-get download -qq prometheus 2> /dev/null || { apt-get update -qq && apt-get download -qq prometheus; }; })
  mkdir -p "$home"
  dpkg-deb --extract "$1"/prometheus_*.deb "$home"
}
