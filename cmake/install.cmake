# Installs the headers, and the package that gives lodis::lodis.
include(CMakePackageConfigHelpers)
set(package_dir ${CMAKE_INSTALL_DATADIR}/cmake/lodis)

write_basic_package_version_file(lodisConfigVersion.cmake
  COMPATIBILITY AnyNewerVersion ARCH_INDEPENDENT)
install(DIRECTORY include/ TYPE INCLUDE)
install(TARGETS lodis EXPORT lodisTargets)
install(EXPORT lodisTargets NAMESPACE lodis:: DESTINATION ${package_dir})
install(FILES cmake/lodisConfig.cmake ${PROJECT_BINARY_DIR}/lodisConfigVersion.cmake
  DESTINATION ${package_dir})
install(FILES LICENSE TYPE DOC)
