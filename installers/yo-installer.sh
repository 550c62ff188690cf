#!/bin/sh
# Installs yo on Linux or macOS. For its settings, run it with --help.
# The braces make the shell read all of it first, so a download that was cut off does nothing.
{
set -eu
VERSION=@@version@@
RELEASES_URL=@@releasesUrl@@
# One a line: target, archive, the folder inside it, SHA-256.
ARCHIVES=@@archives@@
NL='
'
USAGE="Installs yo $VERSION. Settings come from the environment:
  YO_INSTALL_DIR       the folder to install into (default: ~/.local/bin)
  YO_NO_MODIFY_PATH=1  leave shell profiles alone
  YO_RELEASES_URL      where to download from (default: $RELEASES_URL)"

say() { printf '%s\n' "$@"; }
warn() { printf 'Warning: %s\n  %s\n' "$1" "$2" >&2; }
fail() { printf 'yo was not installed: %s\n  %s\n' "$1" "$2" >&2; exit 1; }
has() { command -v "$1" >/dev/null 2>&1; }
exists() { [ -e "$1" ] || [ -L "$1" ]; }
sh_quote() { printf "'%s'" "$(say "$1" | LC_ALL=C sed "s/'/'\\\\''/g")"; }
fish_quote() { printf "'%s'" "$(say "$1" | LC_ALL=C sed "s/[\\\\']/\\\\&/g")"; }

json_quote() {
  TEXT=$1 LC_ALL=C awk 'BEGIN {
    for (i = 1; i < 32; i++) escaped[sprintf("%c", i)] = sprintf("\\u%04x", i)
    escaped["\t"] = "\\t"; escaped["\n"] = "\\n"; escaped["\r"] = "\\r"; escaped["\b"] = "\\b"; escaped["\f"] = "\\f"
    escaped["\""] = "\\\""; escaped["\\"] = "\\\\"
    for (i = 1; i <= length(ENVIRON["TEXT"]); i++) {
      c = substr(ENVIRON["TEXT"], i, 1)
      out = out ((c in escaped) ? escaped[c] : c)
    }
    printf "\"%s\"", out
  }'
}

find_target() {
  os=$(uname -s) cpu=$(uname -m)
  case $os in
    Linux)
      system=unknown-linux-gnu
      if [ -f /etc/alpine-release ] || ldd --version 2>&1 | grep -qi musl; then system=unknown-linux-musl; fi ;;
    Darwin)
      system=apple-darwin
      # Under Rosetta, uname reports the emulated CPU.
      if [ "$(PATH=$PATH:/usr/sbin sysctl -n hw.optional.arm64 2>/dev/null)" = 1 ]; then cpu=arm64; fi ;;
    MINGW* | MSYS* | CYGWIN* | Windows*)
      fail "this installer is for Linux and macOS." \
        "In PowerShell, run: irm $RELEASES_URL/download/v$VERSION/yo-installer.ps1 | iex" ;;
    *) system=$os ;;
  esac
  case $cpu in amd64) cpu=x86_64 ;; arm64) cpu=aarch64 ;; esac
  while read -r target archive archive_folder expected_hash; do
    if [ "$target" = "$cpu-$system" ]; then return; fi
  done <<ROWS
$ARCHIVES
ROWS
  fail "this release has no executable for $cpu-$system." \
    "Use one of these systems: $(say "$ARCHIVES" | awk '{ printf "%s%s", (NR > 1 ? ", " : ""), $1 }')"
}

find_tools() {
  for tool in awk grep sed tar gzip mktemp; do
    has "$tool" || fail "$tool is missing." "Install $tool, then run this again."
  done
  if has sha256sum; then sha256() { sha256sum; }
  elif has shasum; then sha256() { shasum -a 256; }
  elif has openssl; then sha256() { openssl dgst -sha256; }
  else fail "nothing here can check the download." "Install sha256sum, shasum or openssl, then run this again."
  fi
  case $(command -v curl || :) in
    # Snap's curl may not write to hidden folders.
    '' | */snap/*) has wget || fail "curl (not from Snap) or wget is needed." "Install one, then run this again."
      downloader=wget ;;
    *) downloader=curl ;;
  esac
}

check_url() {
  case $1 in
    https://?*) return ;;
    *"$NL"*) ;;
    *) if say "$1" | grep -Eq '^http://(localhost|127(\.[0-9]{1,3}){3}|\[::1\])(:[0-9]+)?(/|$)'; then return; fi ;;
  esac
  fail "$1 is not an HTTPS address." "Set YO_RELEASES_URL to one. Plain HTTP is accepted for loopback only."
}

# Saves $1 as $2, or prints the address that $1 redirects to.
fetch() (
  case $1 in http://*) unset http_proxy HTTP_PROXY all_proxy ALL_PROXY ;; esac
  if [ "$downloader" = curl ]; then
    curl -fsSg --no-location --connect-timeout 30 --speed-limit 1 --speed-time 60 -w '%{redirect_url}' -o "$2" "$1"
  elif wget --help 2>&1 | grep -q -e --max-redirect; then
    LC_ALL=C wget -nv -S --max-redirect=0 --tries=2 --timeout=60 -O "$2" "$1" 2>"$stage/log" && exit
    awk 'tolower($1) == "location:" { print $2; found = 1; exit } END { exit !found }' "$stage/log" && exit
    grep -v '^  ' "$stage/log" >&2
    exit 1
  else
    # BusyBox follows redirects by itself. The hash still guards what arrives.
    wget -q -O "$2" "$1"
  fi
)

download() {
  url=${releases%/}/download/v$VERSION/$archive
  for _ in 1 2 3 4 5 6 7 8 9 10; do
    check_url "$url"
    next=$(fetch "$url" "$stage/archive" </dev/null) || fail "could not download ${url%%\?*}." \
      "Check your connection, free disk space and YO_RELEASES_URL, then run this again."
    case $next in
      '') return ;;
      //*) url=${url%%:*}:$next ;;
      /*) url=$(say "$url" | cut -d/ -f1-3)$next ;;
      *://*) url=$next ;;
      *) url=${url%%\?*}; url=${url%/*}/$next ;;
    esac
  done
  fail "$releases keeps redirecting." "Check YO_RELEASES_URL, then run this again."
}

clean_up() {
  if [ -n "$stage" ]; then rm -rf "$stage"; fi
  if [ -n "$new_folder" ]; then rmdir "$dir" 2>/dev/null || :; fi
}

# Staging inside the folder makes the last step a rename, and works where /tmp is noexec.
open_folder() {
  dir=${YO_INSTALL_DIR:-$HOME/.local/bin} stage='' new_folder=''
  case $dir in /*) ;; \~ | \~/*) dir=$HOME${dir#?} ;; *) dir=$PWD/$dir ;; esac
  elsewhere="Set YO_INSTALL_DIR to another folder, then run this again."
  ! has iconv || say "$dir" | iconv -f UTF-8 -t UTF-8 >/dev/null 2>&1 || fail "the name $dir is not UTF-8." "$elsewhere"
  [ -d "$dir" ] || new_folder=1
  trap clean_up EXIT
  trap 'exit 129' HUP; trap 'exit 130' INT; trap 'exit 143' TERM
  mkdir -p "$dir" 2>/dev/null || fail "could not make the folder $dir." "$elsewhere"
  # The slash keeps a newline at the end of the name.
  real=$(cd -P "$dir" 2>/dev/null && printf '%s/' "$PWD") || fail "could not open $dir." "$elsewhere"
  dir=${real%/} receipt=${real}.yo-receipt.json
  dir=${dir:-/}
  stage=$(mktemp -d "$dir/.yo-install.XXXXXX" 2>/dev/null) || fail "could not write to $dir." "$elsewhere"
}

is_our_yo() {
  [ -f "$receipt" ] && [ -f "$dir/yo" ] && [ ! -L "$dir/yo" ] || return 1
  # One that no longer starts is ours to mend.
  reported=$("$dir/yo" --version 2>/dev/null </dev/null) || return 0
  case $reported in "yo "[0-9]*) ;; *) return 1 ;; esac
}

refuse_other_programs() {
  if exists "$dir/yo" && ! is_our_yo; then other=yo
  elif exists "$dir/yo-update" && [ "$(readlink "$dir/yo-update")" != yo ]; then other=yo-update
  else return 0
  fi
  fail "$dir/$other was not put there by this installer (Yeoman, for one, is also called yo)." \
    "Remove it, or set YO_INSTALL_DIR to another folder, then run this again."
}

unpack() {
  case $(sha256 <"$stage/archive") in
    *"$expected_hash"*) ;;
    *) fail "$archive does not match its SHA-256 checksum." "Run this again. If it fails again, check your proxy or mirror." ;;
  esac
  tar -xzOf - "$archive_folder/yo" <"$stage/archive" >"$stage/yo" ||
    fail "could not unpack $archive." "Check the free space in $dir, then run this again."
  chmod 755 "$stage/yo"
  if "$stage/yo" --version >"$stage/log" 2>&1 </dev/null; then return; fi
  sed -n 1,5p "$stage/log" >&2
  case $target in
    *-musl) advice="It needs libstdc++ and libgcc. On Alpine, run as root: apk add libstdc++ libgcc" ;;
    *-darwin) advice="It needs macOS 13 or later." ;;
    *) advice="It needs 64-bit Linux with glibc 2.17 or later, and a folder that is not mounted noexec." ;;
  esac
  fail "the executable for $target does not start here." "$advice"
}

# $stage/files and $stage/lines hold the receipt's two lists, one JSON value a line.
record_file() { say "$(json_quote "$1")" >>"$stage/files"; }
json_list() { LC_ALL=C awk '!seen[$0]++ { printf "%s\n    %s", (count++ ? "," : ""), $0 }' "$1"; }

# An earlier run may have changed files that this one does not look at. Reads the strings in any layout.
recall_receipt() {
  : >"$stage/files"; : >"$stage/lines"
  [ -f "$receipt" ] && LC_ALL=C grep -qF "$(json_quote "$dir")" "$receipt" || return 0
  LC_ALL=C grep -oE '"([^"\\]|\\.)*"( *:)?' "$receipt" | STAGE=$stage LC_ALL=C awk '
    /:$/ { key = $0; gsub(/[" :]/, "", key); next }
    key == "files" { print > (ENVIRON["STAGE"] "/files") }
    key == "file" { file = $0 }
    key == "line" { print "{ \"file\": " file ", \"line\": " $0 " }" > (ENVIRON["STAGE"] "/lines") }'
}

write_receipt() {
  say "{" '  "format": 1,' '  "channel": "shell",' \
    "  \"version\": $(json_quote "$VERSION")," \
    "  \"target\": $(json_quote "$target")," \
    "  \"installDir\": $(json_quote "$dir")," \
    "  \"files\": [$(json_list "$stage/files")" "  ]," \
    "  \"profileLines\": [$(json_list "$stage/lines")" "  ]" "}" >"$stage/receipt"
  mv -f "$stage/receipt" "$receipt"
}

append_line() {
  if [ -s "$1" ] && [ -n "$(tail -c 1 "$1")" ]; then say "" "$2"; else say "$2"; fi >"$stage/line"
  mkdir -p "${1%/*}" && cat "$stage/line" >>"$1"
}

add_to_profile() {
  if LC_ALL=C grep -qF -e "$source_line" "$1" 2>/dev/null || append_line "$1" "$source_line" 2>/dev/null; then
    say "{ \"file\": $(json_quote "$1"), \"line\": $(json_quote "$source_line") }" >>"$stage/lines"
  else
    warn "could not write to $1." "To put yo on PATH there, add this line: $source_line"
  fi
}

uses_shell() { has "$1" || case ${SHELL:-} in */"$1") ;; *) false ;; esac; }

add_to_fish() {
  case ${XDG_CONFIG_HOME:-} in /*) config=$XDG_CONFIG_HOME ;; *) config=$HOME/.config ;; esac
  uses_shell fish || [ -d "$config/fish" ] || return 0
  # Named after the folder, so that two installs do not share a file.
  file=$config/fish/conf.d/yo-path-$(say "$dir" | sha256 | grep -oE '[0-9a-f]{64}' | cut -c1-8).fish
  line="contains -- $(fish_quote "$dir") \$PATH; or set -gx PATH $(fish_quote "$dir") \$PATH"
  if { mkdir -p "${file%/*}" && say "# Made by yo's installer." "$line" >"$file"; } 2>/dev/null; then
    record_file "$file"
  else
    warn "could not write to $file." "To put yo on PATH in fish, add this line to config.fish: $line"
  fi
}

add_to_path() {
  case $dir in *:* | *[[:cntrl:]]*)
    warn "$dir was not added to PATH, because its name has a colon or a control character." "$elsewhere"
    return ;;
  esac
  env_script=$(sh_quote "$dir/.yo-env")
  say "# Made by yo's installer." "case \":\$PATH:\" in" "  *:$(sh_quote "$dir"):*) ;;" \
    "  *) export PATH=$(sh_quote "$dir"):\"\$PATH\" ;;" "esac" >"$stage/env"
  mv -f "$stage/env" "$dir/.yo-env"
  record_file "$dir/.yo-env"
  source_line="if [ -f $env_script ]; then . $env_script; fi"
  add_to_profile "$HOME/.profile"
  # Making either of these would stop bash from reading .profile.
  for profile in "$HOME/.bash_profile" "$HOME/.bash_login"; do
    if [ -f "$profile" ]; then add_to_profile "$profile"; fi
  done
  if uses_shell bash || [ -f "$HOME/.bashrc" ]; then add_to_profile "$HOME/.bashrc"; fi
  case ${ZDOTDIR:-} in /*) zshrc=$ZDOTDIR/.zshrc ;; *) zshrc=$HOME/.zshrc ;; esac
  if uses_shell zsh || [ -f "$zshrc" ]; then add_to_profile "$zshrc"; fi
  add_to_fish
  if [ -n "${GITHUB_PATH:-}" ] && ! grep -qxF -e "$dir" "$GITHUB_PATH" 2>/dev/null; then
    { say "$dir" >>"$GITHUB_PATH"; } 2>/dev/null || warn "could not write to $GITHUB_PATH." "Add $dir to PATH yourself."
  fi
}

report() {
  say "Installed yo $VERSION in $dir"
  first=$(command -v yo || :)
  if [ -n "$first" ] && [ "$(cd -P "${first%/*}" 2>/dev/null && pwd)" = "$dir" ]; then
    say "To begin, run: yo --help"; return
  fi
  if [ -n "$first" ]; then
    warn "another yo comes first on PATH: $first" "Remove it, or put $dir before ${first%/*} in PATH."
  fi
  case ${env_script:+changed}:${SHELL:-} in
    changed:*/fish) say "Open a new terminal, or run: set -gx PATH $(fish_quote "$dir") \$PATH" ;;
    changed:*) say "Open a new terminal, or run: . $env_script" ;;
    *) say "Add that folder to PATH, or run it as $(sh_quote "$dir/yo")" ;;
  esac
}

main() {
  case ${1:-} in
    '') ;;
    -h | --help) say "$USAGE"; return ;;
    *) say "Unknown argument: $1" "$USAGE" >&2; exit 2 ;;
  esac
  [ -n "${HOME:-}" ] || fail "HOME is not set." "Set it to your home folder, then run this again."
  releases=${YO_RELEASES_URL:-$RELEASES_URL} env_script=''
  find_tools
  find_target
  check_url "$releases"
  open_folder
  refuse_other_programs
  say "Downloading yo $VERSION for $target"
  download
  unpack
  recall_receipt
  record_file "$dir/yo"; record_file "$dir/yo-update"
  # The receipt goes first, so that a run stopped here leaves nothing that the next takes for another program.
  write_receipt
  mv -f "$stage/yo" "$dir/yo"
  [ -L "$dir/yo-update" ] || ln -s yo "$dir/yo-update"
  case ${YO_NO_MODIFY_PATH:-0} in 0 | false) add_to_path; write_receipt ;; esac
  report
}

main "$@"
}
