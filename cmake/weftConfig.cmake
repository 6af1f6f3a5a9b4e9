# find_package(weft) defines the target weft::client.
include(CMakeFindDependencyMacro)
find_dependency(Threads)
find_dependency(PkgConfig)
find_dependency(Protobuf)
find_dependency(gRPC CONFIG)
find_dependency(absl CONFIG)

pkg_check_modules(deflate QUIET IMPORTED_TARGET libdeflate)
if(NOT deflate_FOUND)
  set(weft_FOUND FALSE)
  set(weft_NOT_FOUND_MESSAGE "weft needs libdeflate, which pkg-config does not find")
  return()
endif()

include(${CMAKE_CURRENT_LIST_DIR}/weftTargets.cmake)
