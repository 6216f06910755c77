# Wheels, binaries and the source distribution for a release. The stable ABI makes one wheel serve every Python from 3.10 on.
name: wheels

on:
  workflow_dispatch:
  push:
    tags: ["v*"]

permissions:
  contents: read

jobs:
  source:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - run: pipx run build --sdist
      - uses: actions/upload-artifact@v4
        with:
          name: source
          path: dist/*
  build:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, ubuntu-24.04-arm, macos-latest, macos-15-intel, windows-latest]
    runs-on: ${{ matrix.os }}
    steps:
      - uses: actions/checkout@v4
      - uses: pypa/cibuildwheel@v3.1
        env:
          CIBW_BUILD: cp310-*
          CIBW_ARCHS: auto64
          CIBW_SKIP: "*musllinux*"
          CIBW_BEFORE_ALL_LINUX: curl --proto =https -sSf https://sh.rustup.rs | sh -s -- -y --profile minimal
          CIBW_ENVIRONMENT_LINUX: PATH=$HOME/.cargo/bin:$PATH
          CIBW_ENVIRONMENT_MACOS: MACOSX_DEPLOYMENT_TARGET=11.0
          CIBW_TEST_COMMAND: >-
            bl info x2+y3 && python -c "import brieskorn; assert brieskorn.Germ('x2+y3').milnor_number() == 2"
      - name: Take the binary out of the wheel
        shell: bash
        run: |
          python -m zipfile -e wheelhouse/*.whl unpacked
          chmod +x unpacked/*.data/scripts/bl*
          cp LICENSE THIRD-PARTY-LICENSES.txt unpacked/*.data/scripts
          tar -czf "wheelhouse/bl-${{ runner.os }}-${{ runner.arch }}.tar.gz" -C unpacked/*.data/scripts .
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.os }}
          path: wheelhouse/*
