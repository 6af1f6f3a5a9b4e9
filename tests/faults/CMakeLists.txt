add_library(weft_faults MODULE fault_shim.cc)
weft_compile(weft_faults)
# A preloaded library runs before any sanitizer has started.
target_compile_options(weft_faults PRIVATE -fno-sanitize=all)
target_link_options(weft_faults PRIVATE -fno-sanitize=all)
set_target_properties(weft_faults PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib)
