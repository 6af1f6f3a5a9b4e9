target_link_libraries(client_test PRIVATE weft::client weft_rpc)
