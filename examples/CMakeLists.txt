add_subdirectory(lodis)
