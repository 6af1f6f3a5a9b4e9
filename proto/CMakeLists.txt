# weft_proto(NAME PROTOS ... [SERVICES ...] LIBRARIES ...)
function(weft_proto name)
  cmake_parse_arguments(PARSE_ARGV 1 proto "" "" "PROTOS;SERVICES;LIBRARIES")
  add_library(${name} STATIC)
  foreach(stem IN LISTS proto_PROTOS proto_SERVICES)
    set(source weft/v1/${stem}.proto)
    set(outputs weft/v1/${stem}.pb.cc weft/v1/${stem}.pb.h)
    set(plugin)
    if(stem IN_LIST proto_SERVICES)
      list(APPEND outputs weft/v1/${stem}.grpc.pb.cc weft/v1/${stem}.grpc.pb.h)
      set(plugin --grpc_out=. --plugin=protoc-gen-grpc=$<TARGET_FILE:gRPC::grpc_cpp_plugin>)
    endif()
    add_custom_command(
      OUTPUT ${outputs}
      COMMAND protobuf::protoc -I ${CMAKE_CURRENT_SOURCE_DIR} --cpp_out=. ${plugin} ${source}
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
