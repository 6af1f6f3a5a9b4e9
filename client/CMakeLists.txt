weft_layer(weft_client src PUBLIC weft_service_proto
           PRIVATE gRPC::grpc++ absl::synchronization PkgConfig::deflate Threads::Threads)
target_include_directories(weft_client PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)
target_compile_features(weft_client INTERFACE cxx_std_20)
add_library(weft::client ALIAS weft_client)

if(NOT WEFT_BUILD_SERVER)
  return()
endif()

file(GLOB cli_sources CONFIGURE_DEPENDS cli/*.cc)
weft_program(weft SOURCES ${cli_sources} LIBRARIES weft_client weft_rpc CLI11::CLI11 PkgConfig::htslib)
target_compile_definitions(weft PRIVATE WEFT_VERSION="${PROJECT_VERSION}")

weft_program(weft_example SOURCES examples/example.cc LIBRARIES weft::client)
