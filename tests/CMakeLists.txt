find_package(GTest CONFIG REQUIRED)

add_subdirectory(bench)

# Tests are not worth the time that it takes to optimize them.
string(APPEND CMAKE_CXX_FLAGS_RELEASE " -O0")

weft_layer(weft_test_support support PUBLIC weft_export weft_importers GTest::gmock)
target_compile_definitions(weft_test_support PRIVATE WEFT_TEST_DATA="${CMAKE_CURRENT_SOURCE_DIR}/data")

# Each folder of unit/ is one program. One that needs more libraries has a CMakeLists.txt.
file(GLOB areas CONFIGURE_DEPENDS LIST_DIRECTORIES true RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/unit unit/*)
foreach(area IN LISTS areas)
  file(GLOB sources CONFIGURE_DEPENDS unit/${area}/*.cc)
  if(NOT sources)
    continue()
  endif()
  weft_program(${area}_test SOURCES ${sources} LIBRARIES weft_test_support GTest::gmock_main)
  set_target_properties(${area}_test PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
  include(unit/${area}/CMakeLists.txt OPTIONAL)
  add_test(NAME ${area} COMMAND ${area}_test --gtest_brief=1)
endforeach()

add_subdirectory(faults)
add_subdirectory(fuzz)
