set(fuzzers fuzz_bed fuzz_import fuzz_request fuzz_tile)

if(NOT WEFT_SANITIZE)
  # Without libFuzzer they are still compiled, so that they cannot rot.
  foreach(fuzzer IN LISTS fuzzers)
    add_library(${fuzzer} OBJECT ${fuzzer}.cc)
    weft_compile(${fuzzer})
    target_link_libraries(${fuzzer} PRIVATE weft_test_support weft_client)
  endforeach()
  return()
endif()

foreach(fuzzer IN LISTS fuzzers)
  weft_program(${fuzzer} SOURCES ${fuzzer}.cc LIBRARIES weft_test_support)
  target_link_options(${fuzzer} PRIVATE -fsanitize=fuzzer)
endforeach()
target_sources(fuzz_bed PRIVATE ../../client/cli/bed.cc ../../client/cli/input_file.cc)
target_link_libraries(fuzz_bed PRIVATE weft_client weft_rpc)
