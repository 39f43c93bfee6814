lodis_obtain(nlohmann_json)
lodis_obtain(ZLIB)
lodis_obtain_optional(LibLZMA)

set(sanitizers -fsanitize=fuzzer,address,undefined -fno-sanitize-recover=all)
add_executable(lodis_fuzzer readers.cpp)
target_compile_options(lodis_fuzzer PRIVATE ${sanitizers} -O1 -gline-tables-only)
target_compile_definitions(lodis_fuzzer PRIVATE _GLIBCXX_ASSERTIONS)
target_link_options(lodis_fuzzer PRIVATE ${sanitizers})
target_link_libraries(lodis_fuzzer PRIVATE
  lodis::lodis lodis_warnings nlohmann_json::nlohmann_json ZLIB::ZLIB LibLZMA::LibLZMA)
