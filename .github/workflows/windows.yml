name: Windows

on:
  workflow_dispatch:
  push:
    branches: [main]

permissions:
  contents: read

jobs:
  test:
    runs-on: windows-latest
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.13"
      - run: python packaging/bootstrap.py test

  installer:
    runs-on: windows-latest
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.13"
      - run: choco install nsis --yes --no-progress
      - run: python packaging/bootstrap.py installer
      - name: Install it, and run the installed program's self-test
        shell: pwsh
        run: |
          Start-Process (Get-Item dist\fjvdesk-*-setup.exe) -ArgumentList /S -Wait
          & "$env:LOCALAPPDATA\Programs\fjvdesk\program\fjvdesk.exe" selftest
      - uses: actions/upload-artifact@v4
        with:
          name: installer
          path: dist/fjvdesk-*-setup.exe
