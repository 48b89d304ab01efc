# Installs those of the named Debian packages that are missing.
install_packages() {
    dpkg --status "$@" >/dev/null 2>&1 && return
    local root=()
    [ "$(id -u)" = 0 ] || root=(sudo)
    "${root[@]}" apt-get update -qq
    "${root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq "$@" >/dev/null
}

# Holds the programs that the checks build or download, so that a later run finds them.
tools=${XDG_CACHE_HOME:-$HOME/.cache}/lp-model-ci
