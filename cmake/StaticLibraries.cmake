# Loading some eighty shared libraries takes longer than exporting a region. This points the
# imported targets of the largest at Debian's static archives. OpenSSL stays shared, so that its
# security updates reach Weft without a rebuild.
get_directory_property(imported IMPORTED_TARGETS)
list(FILTER imported INCLUDE REGEX "^(gRPC|absl|protobuf)::")
foreach(target IN LISTS imported)
  get_target_property(type ${target} TYPE)
  if(NOT type MATCHES "^(SHARED|UNKNOWN)_LIBRARY$")
    continue()
  endif()
  get_target_property(shared ${target} LOCATION)
  string(REGEX REPLACE "\\.so[.0-9]*$" ".a" archive ${shared})
  if(EXISTS ${archive})
    set_target_properties(${target} PROPERTIES IMPORTED_LOCATION ${archive}
                          IMPORTED_LOCATION_NONE ${archive} IMPORTED_LOCATION_RELEASE ${archive})
  endif()
endforeach()
set_property(TARGET protobuf::libprotobuf APPEND PROPERTY INTERFACE_LINK_LIBRARIES ZLIB::ZLIB)
set(WEFT_ROCKSDB RocksDB::rocksdb)
