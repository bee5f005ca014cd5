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

updateNotifier: false
