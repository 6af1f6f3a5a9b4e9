# What the programs need beyond ClientDependencies.cmake.
find_package(fmt CONFIG REQUIRED)
find_package(spdlog CONFIG REQUIRED)
find_package(RocksDB CONFIG REQUIRED)
find_package(CLI11 CONFIG REQUIRED)
find_package(OpenSSL REQUIRED)
find_package(ZLIB REQUIRED)
find_package(CURL REQUIRED)
find_package(pugixml CONFIG REQUIRED)
pkg_check_modules(isal REQUIRED IMPORTED_TARGET libisal)
# Not "zstd": RocksDB's configuration uses variables with that prefix.
pkg_check_modules(libzstd REQUIRED IMPORTED_TARGET libzstd)
pkg_check_modules(htslib REQUIRED IMPORTED_TARGET htslib)
# Otherwise its inline functions load from misaligned addresses, which is undefined.
target_compile_definitions(PkgConfig::htslib INTERFACE HTS_ALLOW_UNALIGNED=0)

# Debian's prometheus-cpp-dev cannot be installed beside libhts-dev (see deploy/packages.txt), so
# there may be only its headers and the libraries' versioned names.
find_path(PROMETHEUS_INCLUDE_DIR prometheus/exposer.h REQUIRED)
foreach(part IN ITEMS core pull)
  find_library(PROMETHEUS_${part} NAMES prometheus-cpp-${part} libprometheus-cpp-${part}.so.1.0 REQUIRED)
endforeach()
add_library(weft_prometheus INTERFACE IMPORTED)
target_include_directories(weft_prometheus INTERFACE ${PROMETHEUS_INCLUDE_DIR})
target_link_libraries(weft_prometheus INTERFACE ${PROMETHEUS_pull} ${PROMETHEUS_core})

set(WEFT_ROCKSDB RocksDB::rocksdb-shared)
if(WEFT_STATIC)
  include(${CMAKE_CURRENT_LIST_DIR}/StaticLibraries.cmake)
endif()
