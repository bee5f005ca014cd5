packages:
  - packages/*
  - plugins/*
  - apps/*
  - tools/*

catalog:
  zod: ^4.1.13

# Its binary comes in an optional package, so its install script is not needed.
ignoredBuiltDependencies:
  - esbuild

# Keeps the optional nextpnr, which is 223 MB, out of a plain install.
autoInstallPeers: false

updateNotifier: false
