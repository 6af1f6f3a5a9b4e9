target_link_libraries(input_test PRIVATE PkgConfig::libzstd ZLIB::ZLIB)
