# All that the client library needs. weftConfig.cmake finds the same for an installed one.
find_package(Threads REQUIRED)
find_package(PkgConfig REQUIRED)
# Debian ships no CMake configuration for Protobuf, so this is CMake's own module.
find_package(Protobuf REQUIRED)
find_package(gRPC CONFIG REQUIRED)
find_package(absl CONFIG REQUIRED)
pkg_check_modules(deflate REQUIRED IMPORTED_TARGET libdeflate)
