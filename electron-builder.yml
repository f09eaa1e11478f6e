appId: org.sercom.app
productName: Sercom
directories:
  buildResources: assets
files:
  - out/**
  - '!out/main/.stamp'
# serialport ships a Node-API binary for each system, which works in Electron as it is.
npmRebuild: false
asarUnpack:
  - node_modules/@serialport/bindings-cpp/prebuilds/**
publish: null
linux:
  target: dir
  category: Development
  executableName: sercom-desktop
