weft_layer(weft_model model PUBLIC weft_model_proto fmt::fmt absl::flat_hash_map absl::flat_hash_set
           absl::function_ref)
weft_layer(weft_storage encoding build read catalog PUBLIC weft_model
           PRIVATE ${WEFT_ROCKSDB} Threads::Threads)
# Only weftd links this, which keeps libcurl out of the start-up of weft.
weft_layer(weft_remote remote PUBLIC weft_storage
           PRIVATE CURL::libcurl pugixml::pugixml OpenSSL::Crypto absl::strings absl::time Threads::Threads)
