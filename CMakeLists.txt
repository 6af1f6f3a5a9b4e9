cmake_minimum_required(VERSION 3.25)
project(weft VERSION 0.1.0 DESCRIPTION "A database for genome graphs" LANGUAGES C CXX)

include(CMakeDependentOption)
option(WEFT_BUILD_SERVER "Build weft and weftd, not only the client library" ${PROJECT_IS_TOP_LEVEL})
cmake_dependent_option(WEFT_BUILD_TESTS "Build the tests and the benchmark" ${PROJECT_IS_TOP_LEVEL}
                       WEFT_BUILD_SERVER OFF)

include(cmake/Toolchain.cmake)
include(cmake/ClientDependencies.cmake)
if(WEFT_BUILD_SERVER)
  include(cmake/Dependencies.cmake)
endif()
include(cmake/Layers.cmake)

add_subdirectory(proto)
if(WEFT_BUILD_SERVER)
  add_subdirectory(storage)
  add_subdirectory(importers)
  add_subdirectory(server)
endif()
add_subdirectory(client)

if(WEFT_BUILD_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()

if(PROJECT_IS_TOP_LEVEL)
  include(cmake/Install.cmake)
  include(cmake/Packaging.cmake)
endif()
