lodis_obtain(fmt)
lodis_obtain(CLI11)
lodis_obtain(nlohmann_json)
lodis_obtain(ZLIB)
find_package(Iconv REQUIRED)

# The slowest to compile come first.
add_executable(lodis_program
  instance.cpp matching.cpp timed.cpp arguments.cpp reading.cpp maxsat.cpp
  proofs.cpp report.cpp solving.cpp terminal.cpp files.cpp main.cpp)
set_target_properties(lodis_program PROPERTIES OUTPUT_NAME lodis)
target_compile_definitions(lodis_program PRIVATE LODIS_VERSION="${PROJECT_VERSION}")
target_link_libraries(lodis_program PRIVATE
  lodis::lodis lodis_warnings fmt::fmt CLI11::CLI11 nlohmann_json::nlohmann_json ZLIB::ZLIB Iconv::Iconv)
if(LODIS_INSTALL)
  install(TARGETS lodis_program)
endif()
