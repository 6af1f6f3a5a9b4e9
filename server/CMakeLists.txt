weft_layer(weft_query query PUBLIC weft_storage weft_query_proto)
weft_layer(weft_export export PUBLIC weft_query PRIVATE PkgConfig::htslib PkgConfig::deflate)
