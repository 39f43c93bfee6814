# Settings for the project's own programs. None of them reaches a user of lodis::lodis.
if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release)
  string(REPLACE -O3 -O2 CMAKE_CXX_FLAGS_RELEASE "${CMAKE_CXX_FLAGS_RELEASE}")
endif()
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_SCAN_FOR_MODULES OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)

add_library(lodis_warnings INTERFACE)
if(CMAKE_CXX_COMPILER_ID MATCHES "GNU|Clang")
  target_compile_options(lodis_warnings INTERFACE
    -Wall -Wextra -Wpedantic -Wconversion -Wsign-conversion -Wshadow -Wold-style-cast
    $<$<BOOL:${LODIS_WERROR}>:-Werror>)
endif()

# The README's first program, and the output that it shows.
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS README.md)
file(READ README.md readme)
string(REGEX MATCH "```cpp\n([^`]*)```[^`]*```text\n([^`]*)```" readme "${readme}")
set(lodis_readme_program ${PROJECT_BINARY_DIR}/readme/main.cpp)
file(GENERATE OUTPUT ${lodis_readme_program} CONTENT "${CMAKE_MATCH_1}")
file(GENERATE OUTPUT ${PROJECT_BINARY_DIR}/readme/output.txt CONTENT "${CMAKE_MATCH_2}")
