# weft_proto(NAME PROTOS ... LIBRARIES ...)
#
# Only messages are generated. The server and the client library each reach gRPC through one
# function for all calls, so they need no stubs, which are slow to compile.
function(weft_proto name)
  cmake_parse_arguments(PARSE_ARGV 1 proto "" "" "PROTOS;LIBRARIES")
  add_library(${name} STATIC)
  foreach(stem IN LISTS proto_PROTOS)
    set(source weft/v1/${stem}.proto)
    set(outputs weft/v1/${stem}.pb.cc weft/v1/${stem}.pb.h)
    add_custom_command(
      OUTPUT ${outputs}
      COMMAND protobuf::protoc -I ${CMAKE_CURRENT_SOURCE_DIR} --cpp_out=. ${source}
      DEPENDS ${source}
      VERBATIM)
    target_sources(${name} PRIVATE ${outputs})
  endforeach()
  target_include_directories(${name} PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_BINARY_DIR}>)
  target_link_libraries(${name} PUBLIC ${proto_LIBRARIES})
endfunction()

weft_proto(weft_model_proto PROTOS model common LIBRARIES protobuf::libprotobuf)
weft_proto(weft_query_proto PROTOS graph_queries path_queries layout_queries constraint_queries
           LIBRARIES weft_model_proto)
weft_proto(weft_service_proto PROTOS catalog transfer LIBRARIES weft_query_proto)
# The description of the service, which only reflection reads.
weft_proto(weft_descriptor_proto PROTOS weft LIBRARIES weft_service_proto)

# gRPC would pass RE2's compiler flags on to our code, which includes none of RE2's headers.
# Inside another project, the target may be that project's.
if(PROJECT_IS_TOP_LEVEL)
  set_target_properties(re2::re2 PROPERTIES INTERFACE_COMPILE_OPTIONS "")
endif()
