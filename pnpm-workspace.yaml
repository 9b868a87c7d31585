packages:
  - packages/*
engineStrict: true
onlyBuiltDependencies:
  - esbuild
ignoredBuiltDependencies:
  - "@serialport/bindings-cpp"
  - dtrace-provider
