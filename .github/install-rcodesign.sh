#!/usr/bin/env bash
# Puts rcodesign on the PATH of a workflow's later steps. Change the version and both hashes together.
set -euo pipefail

version=0.29.0
case $(uname -sm) in
  "Linux x86_64")
    system=x86_64-unknown-linux-musl sha256=dbe85cedd8ee4217b64e9a0e4c2aef92ab8bcaaa41f20bde99781ff02e600002
    ;;
  Darwin*)
    system=macos-universal sha256=d98372d5524226ccf9dc0eda03d4e4f5826182dabb2fc3f2bd303ed9113a748d
    ;;
  *)
    echo "No rcodesign is pinned for $(uname -sm)." >&2
    exit 1
    ;;
esac

name=apple-codesign-$version-$system
cd "$RUNNER_TEMP"
curl --fail --silent --show-error --location --retry 3 --proto '=https' --output "$name.tar.gz" \
  "https://github.com/indygreg/apple-platform-rs/releases/download/apple-codesign%2F$version/$name.tar.gz"
echo "$sha256  $name.tar.gz" | shasum --algorithm 256 --check
tar -xzf "$name.tar.gz"
"$name/rcodesign" --version
echo "$PWD/$name" >>"$GITHUB_PATH"
