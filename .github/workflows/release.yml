# Builds and tests what a release offers, and leaves it as artifacts. It publishes nothing.
name: Release

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  native:
    strategy:
      fail-fast: false
      matrix:
        include:
          - { name: linux-x86_64, runner: ubuntu-24.04 }
          - { name: linux-aarch64, runner: ubuntu-24.04-arm }
          - { name: macos-x86_64, runner: macos-15-intel }
          - { name: macos-aarch64, runner: macos-15 }
          - { name: windows-x86_64, runner: windows-2025 }
    runs-on: ${{ matrix.runner }}
    env:
      ARCHIVE: orthodot-${{ matrix.name }}
    steps:
      - uses: actions/checkout@v4
        with:
          persist-credentials: false
      - uses: actions/setup-python@v5
        with:
          python-version: "3.12"
      - name: Build the wheel
        run: python -m pip wheel --config-settings portable=true --wheel-dir dist .
      - name: Test it, and put its program in an archive
        run: |
          python -m venv "$RUNNER_TEMP/venv"
          if [ "$RUNNER_OS" = Windows ]; then
            bin=$RUNNER_TEMP/venv/Scripts program=orthodot.exe
          else
            bin=$RUNNER_TEMP/venv/bin program=orthodot
          fi
          "$bin/python" -m pip install dist/*.whl
          "$bin/python" bindings/python/tests/test_installed.py
          mkdir "$ARCHIVE"
          cp -R "$bin/$program" README.md LICENSE-* src/diagram/colour/LICENSE-* docs man "$ARCHIVE"
          if [ "$RUNNER_OS" = Windows ]; then
            python -m zipfile --create "dist/$ARCHIVE.zip" "$ARCHIVE"
          else
            tar -czf "dist/$ARCHIVE.tar.gz" "$ARCHIVE"
          fi
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.name }}
          path: dist/*
          if-no-files-found: error

  portable:
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v4
        with:
          persist-credentials: false
      - uses: actions/setup-node@v4
        with:
          node-version: 22
      - name: Build the source package for pip
        run: pipx run build --sdist
      - name: Build the npm package and the playground
        working-directory: bindings/js
        run: |
          rustup target add wasm32-unknown-unknown
          npm ci
          npm pack --pack-destination ../../dist
          npx tsx --test test/interface.test.ts
          cp playground/dist/index.html ../../dist/playground.html
      - uses: actions/upload-artifact@v4
        with:
          name: portable
          path: dist/*
          if-no-files-found: error
