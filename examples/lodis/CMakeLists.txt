lodis_obtain(fmt)
lodis_obtain(CLI11)
lodis_obtain(nlohmann_json)
lodis_obtain(ZLIB)
find_package(Iconv REQUIRED)

# Two translation units of like cost: the solvers, and the rest.
set(solvers instance.cpp matching.cpp maxsat.cpp timed.cpp)
set(rest arguments.cpp files.cpp main.cpp proofs.cpp reading.cpp report.cpp shortfall.cpp solving.cpp
  terminal.cpp)
add_executable(lodis_program ${solvers} ${rest})
set_source_files_properties(${solvers} PROPERTIES UNITY_GROUP solvers)
set_source_files_properties(${rest} PROPERTIES UNITY_GROUP rest)
set_target_properties(lodis_program PROPERTIES
  OUTPUT_NAME lodis UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
target_compile_definitions(lodis_program PRIVATE LODIS_VERSION="${PROJECT_VERSION}")
target_link_libraries(lodis_program PRIVATE
  lodis::lodis lodis_warnings fmt::fmt CLI11::CLI11 nlohmann_json::nlohmann_json ZLIB::ZLIB Iconv::Iconv)
lodis_obtain_optional(LibLZMA)
if(LibLZMA_FOUND)
  target_link_libraries(lodis_program PRIVATE LibLZMA::LibLZMA)
  target_compile_definitions(lodis_program PRIVATE LODIS_WITH_XZ)
endif()
if(LODIS_INSTALL)
  install(TARGETS lodis_program)
endif()
