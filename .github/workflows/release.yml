# Nothing is public until every verify job has passed. See docs/releasing.md.
name: Release

on:
  push:
    tags: ["v[0-9]*"]

permissions:
  contents: read

# One at a time, so that each release has patches from the one before.
concurrency:
  group: release
  cancel-in-progress: false

defaults:
  run:
    shell: bash

jobs:
  plan:
    runs-on: ubuntu-24.04
    timeout-minutes: 10
    steps:
      - uses: actions/checkout@de0fac2e4500dabe0009e67214ff5f5447ce83dd # v6.0.2
        with:
          persist-credentials: false
      - uses: actions/setup-node@6044e13b5dc448c55e2357c09f80417699197238 # v6.2.0
        with:
          node-version: 24
          package-manager-cache: false
      - run: npm run -s dist -- plan --tag "$GITHUB_REF_NAME"

  build:
    needs: plan
    runs-on: ubuntu-24.04
    # Apple's notary is given five attempts of an hour.
    timeout-minutes: 350
    environment: release
    steps:
      - uses: actions/checkout@de0fac2e4500dabe0009e67214ff5f5447ce83dd # v6.0.2
        with:
          persist-credentials: false
      - uses: actions/setup-node@6044e13b5dc448c55e2357c09f80417699197238 # v6.2.0
        with:
          node-version: 24
          package-manager-cache: false
      - name: Install the dependencies and the packaging tools
        run: |
          npm ci --ignore-scripts
          sudo apt-get update -qq
          sudo apt-get install -y -qq --no-install-recommends wixl msitools osslsigncode zstd
          .github/install-rcodesign.sh
      - name: Fetch the releases to make patches from
        env:
          YO_GITHUB_TOKEN: ${{ github.token }}
        run: npm run -s dist -- previous --out "$RUNNER_TEMP/previous" >"$RUNNER_TEMP/previous.txt"
      - name: Build and sign
        env:
          YO_SIGNING_KEY: ${{ secrets.YO_SIGNING_KEY }}
          YO_WINDOWS_CERTIFICATE: ${{ secrets.YO_WINDOWS_CERTIFICATE }}
          YO_WINDOWS_CERTIFICATE_PASSWORD: ${{ secrets.YO_WINDOWS_CERTIFICATE_PASSWORD }}
          YO_WINDOWS_TIMESTAMP_URL: ${{ secrets.YO_WINDOWS_TIMESTAMP_URL }}
          YO_APPLE_APPLICATION_CERTIFICATE: ${{ secrets.YO_APPLE_APPLICATION_CERTIFICATE }}
          YO_APPLE_INSTALLER_CERTIFICATE: ${{ secrets.YO_APPLE_INSTALLER_CERTIFICATE }}
          YO_APPLE_CERTIFICATE_PASSWORD: ${{ secrets.YO_APPLE_CERTIFICATE_PASSWORD }}
          YO_APPLE_API_KEY: ${{ secrets.YO_APPLE_API_KEY }}
        run: |
          mapfile -t previous < <(grep . "$RUNNER_TEMP/previous.txt")
          npm run -s dist -- build "${previous[@]/#/--previous=}"
      # An artifact loses the executable bit. Every executable here is inside an archive or a package, which keeps it.
      - uses: actions/upload-artifact@b7c566a772e6b6bfb58ed0dc250532a479d7789f # v6.0.0
        with:
          name: without-pkg
          path: dist/release
          if-no-files-found: error
          compression-level: 0
          overwrite: true
          retention-days: 7

  pkg:
    needs: build
    runs-on: macos-15
    timeout-minutes: 350
    environment: release
    steps:
      - uses: actions/checkout@de0fac2e4500dabe0009e67214ff5f5447ce83dd # v6.0.2
        with:
          persist-credentials: false
      - uses: actions/setup-node@6044e13b5dc448c55e2357c09f80417699197238 # v6.2.0
        with:
          node-version: 24
          package-manager-cache: false
      - name: Install the dependencies and rcodesign
        run: |
          npm ci --ignore-scripts
          .github/install-rcodesign.sh
      - uses: actions/download-artifact@37930b1c2abaa49bbe596cd826c3c89aef350131 # v7.0.0
        with:
          name: without-pkg
          path: dist/release
      - name: Add the macOS package
        env:
          YO_SIGNING_KEY: ${{ secrets.YO_SIGNING_KEY }}
          YO_APPLE_APPLICATION_CERTIFICATE: ${{ secrets.YO_APPLE_APPLICATION_CERTIFICATE }}
          YO_APPLE_INSTALLER_CERTIFICATE: ${{ secrets.YO_APPLE_INSTALLER_CERTIFICATE }}
          YO_APPLE_CERTIFICATE_PASSWORD: ${{ secrets.YO_APPLE_CERTIFICATE_PASSWORD }}
          YO_APPLE_API_KEY: ${{ secrets.YO_APPLE_API_KEY }}
        run: npm run -s dist -- pkg
      - uses: actions/upload-artifact@b7c566a772e6b6bfb58ed0dc250532a479d7789f # v6.0.0
        with:
          name: release
          path: dist/release
          if-no-files-found: error
          compression-level: 0
          overwrite: true
          retention-days: 30

  verify:
    name: verify ${{ matrix.target }}
    needs: pkg
    strategy:
      fail-fast: false
      matrix:
        include:
          - { target: x86_64-unknown-linux-gnu, runner: ubuntu-24.04, channels: archive shell npm homebrew }
          - { target: aarch64-unknown-linux-gnu, runner: ubuntu-24.04-arm, channels: archive shell npm }
          # verify starts Alpine itself: JavaScript actions do not run in a job's Alpine container on ARM64.
          - { target: x86_64-unknown-linux-musl, runner: ubuntu-24.04, channels: archive shell npm }
          - { target: aarch64-unknown-linux-musl, runner: ubuntu-24.04-arm, channels: archive shell npm }
          - { target: x86_64-apple-darwin, runner: macos-15-intel, channels: archive shell npm homebrew pkg }
          - { target: aarch64-apple-darwin, runner: macos-15, channels: archive shell npm homebrew pkg }
          - { target: x86_64-pc-windows-msvc, runner: windows-2025, channels: archive powershell npm msi }
          - { target: aarch64-pc-windows-msvc, runner: windows-11-arm, channels: archive powershell npm msi }
    runs-on: ${{ matrix.runner }}
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@de0fac2e4500dabe0009e67214ff5f5447ce83dd # v6.0.2
        with:
          persist-credentials: false
      - uses: actions/setup-node@6044e13b5dc448c55e2357c09f80417699197238 # v6.2.0
        with:
          node-version: 20
          package-manager-cache: false
      - uses: actions/download-artifact@37930b1c2abaa49bbe596cd826c3c89aef350131 # v7.0.0
        with:
          name: release
          path: dist/release
      - name: Put Homebrew on PATH
        if: runner.os == 'Linux' && contains(matrix.channels, 'homebrew')
        run: echo /home/linuxbrew/.linuxbrew/bin >>"$GITHUB_PATH"
      - name: Install and try each channel
        env:
          TARGET: ${{ matrix.target }}
          CHANNELS: ${{ matrix.channels }}
        run: |
          read -ra names <<<"$CHANNELS"
          npm run -s dist -- verify --target "$TARGET" "${names[@]/#/--channel=}"

  publish:
    name: host and publish
    needs: verify
    runs-on: ubuntu-24.04
    # npm's scan is waited for twice, for up to half an hour.
    timeout-minutes: 120
    environment: release
    permissions:
      contents: write
      # For npm's trusted publishing and provenance.
      id-token: write
    steps:
      - uses: actions/checkout@de0fac2e4500dabe0009e67214ff5f5447ce83dd # v6.0.2
        with:
          persist-credentials: false
      - uses: actions/setup-node@6044e13b5dc448c55e2357c09f80417699197238 # v6.2.0
        with:
          node-version: 24
          package-manager-cache: false
      - name: Install the dependencies and an npm that has trusted publishing
        run: |
          npm install --global --ignore-scripts npm@11.19.1
          npm ci --ignore-scripts
      - uses: actions/download-artifact@37930b1c2abaa49bbe596cd826c3c89aef350131 # v7.0.0
        with:
          name: release
          path: dist/release
      - name: Publish to GitHub, npm, the tap and the bucket
        env:
          YO_GITHUB_TOKEN: ${{ github.token }}
          YO_TAP_TOKEN: ${{ secrets.YO_TAP_TOKEN }}
          NODE_AUTH_TOKEN: ${{ secrets.NODE_AUTH_TOKEN }}
        run: npm run -s dist -- publish

  announce:
    needs: publish
    runs-on: ubuntu-24.04
    timeout-minutes: 15
    steps:
      - uses: actions/checkout@de0fac2e4500dabe0009e67214ff5f5447ce83dd # v6.0.2
        with:
          persist-credentials: false
      - uses: actions/setup-node@6044e13b5dc448c55e2357c09f80417699197238 # v6.2.0
        with:
          node-version: 24
          package-manager-cache: false
      - uses: actions/download-artifact@37930b1c2abaa49bbe596cd826c3c89aef350131 # v7.0.0
        with:
          name: release
          path: dist/release
      - run: npm run -s dist -- notes >>"$GITHUB_STEP_SUMMARY"
