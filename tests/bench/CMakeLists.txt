weft_program(make_pangenome SOURCES make_pangenome.cc)
weft_program(time_calls SOURCES time_calls.cc LIBRARIES weft::client)
