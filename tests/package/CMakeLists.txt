# A user's project, which builds the README's first program.
cmake_minimum_required(VERSION 3.25)
project(consumer LANGUAGES CXX)

if(LODIS_URL)
  include(FetchContent)
  FetchContent_Declare(lodis GIT_REPOSITORY ${LODIS_URL} GIT_TAG ${LODIS_COMMIT})
  FetchContent_MakeAvailable(lodis)
elseif(LODIS_FOLDER)
  add_subdirectory(${LODIS_FOLDER} lodis)
else()
  find_package(lodis 1.0 REQUIRED)
endif()

add_executable(consumer main.cpp)
target_link_libraries(consumer PRIVATE lodis::lodis)
