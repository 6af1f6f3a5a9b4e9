# weft_layer(NAME FOLDERS... [FILES ...] [PUBLIC ...] [PRIVATE ...])
#
# A static library of every source under FOLDERS. With the tests, the whole of it is also linked
# against nothing but the libraries named here, so that using any other layer fails to link.
function(weft_layer name)
  cmake_parse_arguments(PARSE_ARGV 1 layer "" "" "FILES;PUBLIC;PRIVATE")
  list(TRANSFORM layer_UNPARSED_ARGUMENTS APPEND "/*.cc" OUTPUT_VARIABLE patterns)
  if(patterns)
    file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${patterns})
  endif()
  add_library(${name} STATIC ${sources} ${layer_FILES})
  target_include_directories(${name} PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}>)
  target_compile_options(${name} PRIVATE ${WEFT_WARNINGS})
  target_link_libraries(${name} PUBLIC ${layer_PUBLIC} PRIVATE ${layer_PRIVATE})

  if(WEFT_BUILD_TESTS)
    add_executable(${name}_alone $<TARGET_OBJECTS:weft_empty_main> $<TARGET_OBJECTS:${name}>)
    target_link_libraries(${name}_alone PRIVATE ${layer_PUBLIC} ${layer_PRIVATE})
    set_target_properties(${name}_alone PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/layers)
  endif()
endfunction()

# weft_program(NAME SOURCES ... LIBRARIES ...)
function(weft_program name)
  cmake_parse_arguments(PARSE_ARGV 1 program "" "" "SOURCES;LIBRARIES")
  add_executable(${name} ${program_SOURCES})
  target_compile_options(${name} PRIVATE ${WEFT_WARNINGS})
  target_link_libraries(${name} PRIVATE ${program_LIBRARIES})
endfunction()

if(WEFT_BUILD_TESTS)
  file(CONFIGURE OUTPUT ${PROJECT_BINARY_DIR}/empty_main.cc CONTENT "int main() {}\n")
  add_library(weft_empty_main OBJECT ${PROJECT_BINARY_DIR}/empty_main.cc)
endif()
