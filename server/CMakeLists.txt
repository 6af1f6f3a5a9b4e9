weft_layer(weft_query query PUBLIC weft_storage weft_query_proto)
weft_layer(weft_export export PUBLIC weft_query PRIVATE PkgConfig::htslib PkgConfig::deflate)
set_source_files_properties(export/provenance.cc PROPERTIES COMPILE_DEFINITIONS
                            WEFT_VERSION="${PROJECT_VERSION}")

file(GLOB rpc_sources CONFIGURE_DEPENDS rpc/*.cc)
weft_layer(weft_rpc FILES ${rpc_sources} PUBLIC weft_export weft_importers weft_service_proto
           PRIVATE gRPC::grpc++ absl::cleanup absl::status absl::synchronization OpenSSL::Crypto
           PkgConfig::deflate Threads::Threads)

file(GLOB daemon_sources CONFIGURE_DEPENDS rpc/daemon/*.cc)
weft_program(weftd SOURCES main.cc ${daemon_sources}
             LIBRARIES weft_rpc weft_client $<LINK_LIBRARY:WHOLE_ARCHIVE,weft_descriptor_proto>
             gRPC::grpc++ gRPC::grpc++_reflection spdlog::spdlog CLI11::CLI11
             weft_remote weft_prometheus)
target_compile_definitions(weftd PRIVATE WEFT_VERSION="${PROJECT_VERSION}")
