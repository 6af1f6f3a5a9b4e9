# cpack makes two Debian packages, so that a server needs no compiler's headers.
set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The Weft project" CACHE STRING "The packages' Maintainer field")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEB_COMPONENT_INSTALL ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_CONTROL_STRICT_PERMISSION ON)

set(CPACK_DEBIAN_PROGRAMS_PACKAGE_NAME weft)
set(CPACK_DEBIAN_PROGRAMS_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PROGRAMS_DESCRIPTION "The weft command line, the weftd server and their gRPC API.")
set(CPACK_DEBIAN_PROGRAMS_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PROGRAMS_PACKAGE_DEPENDS "ca-certificates, passwd")
foreach(script IN ITEMS postinst prerm)
  configure_file(deploy/package/${script}.sh package/${script} COPYONLY)
  list(APPEND CPACK_DEBIAN_PROGRAMS_PACKAGE_CONTROL_EXTRA ${PROJECT_BINARY_DIR}/package/${script})
endforeach()

set(CPACK_DEBIAN_DEVELOPMENT_PACKAGE_NAME libweft-dev)
set(CPACK_DEBIAN_DEVELOPMENT_PACKAGE_SECTION libdevel)
set(CPACK_DEBIAN_DEVELOPMENT_DESCRIPTION "The C++ client library, its headers and its CMake package.")
# gRPC's CMake configuration also looks for its plugins and for the libraries that it uses.
string(JOIN ", " CPACK_DEBIAN_DEVELOPMENT_PACKAGE_DEPENDS
       libabsl-dev libc-ares-dev libdeflate-dev libgrpc++-dev libgrpc-dev libprotobuf-dev libre2-dev
       libssl-dev pkg-config protobuf-compiler-grpc zlib1g-dev)

include(CPack)
