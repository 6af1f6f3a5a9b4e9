weft_layer(weft_importers . PUBLIC weft_model
           PRIVATE PkgConfig::deflate PkgConfig::isal PkgConfig::libzstd PkgConfig::htslib ZLIB::ZLIB Threads::Threads)
