# On a tag: build, prove the Windows installer on Windows, and publish. The steps are scripts in packaging/.
name: release
on:
  push:
    tags: ["v*"]
permissions:
  contents: read

jobs:
  build:
    runs-on: ubuntu-latest
    container: python:3.11-bookworm # the .deb runs on nothing older than what it is built on
    steps:
      - uses: actions/checkout@v4
        with:
          persist-credentials: false
      - run: python packaging/build.py all --fetch-runtime --tag "$GITHUB_REF_NAME" --maintainer "$MAINTAINER"
        env:
          MAINTAINER: ${{ vars.DEB_MAINTAINER || format('{0} <{0}@users.noreply.github.com>', github.repository_owner) }}
      - uses: actions/upload-artifact@v4
        with:
          name: dist
          path: dist

  windows:
    needs: build
    runs-on: windows-latest
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v4
        with:
          persist-credentials: false
      - uses: actions/setup-python@v5
        with:
          python-version: "3.13"
      - uses: actions/download-artifact@v4
        with:
          name: dist
          path: dist
      - run: python packaging/prove.py windows
      - run: python packaging/start.py test -q

  publish:
    needs: windows
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v4
        with:
          name: dist
          path: dist
      - run: gh release create "$GITHUB_REF_NAME" dist/* --repo "$GITHUB_REPOSITORY" --verify-tag --generate-notes
        env:
          GH_TOKEN: ${{ github.token }}
