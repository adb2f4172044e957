name: Build the installed programs
on:
  workflow_dispatch:
  push:
    tags: ["v*"]
permissions:
  contents: read
jobs:
  build:
    strategy:
      fail-fast: false
      matrix:
        include:
          - {os: ubuntu-22.04, program: dist/linehaul-planner, display: xvfb-run -a}
          - {os: windows-latest, program: dist/linehaul-planner}
          - {os: macos-latest, program: dist/Linehaul Planner.app/Contents/MacOS}
    runs-on: ${{ matrix.os }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with: {python-version: "3.11"}
      - if: runner.os == 'Linux'
        run: sudo apt-get update && sudo apt-get install -y $(cat packaging/debian-packages.txt)
      - if: runner.os == 'Windows'
        run: choco install nsis -y
      - run: python packaging/build.py
      - run: ${{ matrix.display }} python packaging/smoke.py "${{ matrix.program }}"
      - uses: actions/upload-artifact@v4
        with:
          name: linehaul-planner-${{ runner.os }}
          path: |
            dist/*.deb
            dist/*.tar.gz
            dist/*.zip
            dist/*.exe
            dist/*.dmg
