weft_layer(weft_model model PUBLIC weft_model_proto fmt::fmt absl::flat_hash_map absl::flat_hash_set
           absl::function_ref)
weft_layer(weft_storage encoding build read catalog PUBLIC weft_model
           PRIVATE ${WEFT_ROCKSDB} Threads::Threads)
