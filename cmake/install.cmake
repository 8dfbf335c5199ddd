include(CMakePackageConfigHelpers)
set(config_directory ${CMAKE_INSTALL_LIBDIR}/cmake/DoGIP)

install(TARGETS dogip EXPORT DoGIPTargets)
install(DIRECTORY include/dogip TYPE INCLUDE)
install(DIRECTORY doc TYPE DOC PATTERN *.py EXCLUDE)
install(FILES README.md TYPE DOC)
install(EXPORT DoGIPTargets NAMESPACE DoGIP:: DESTINATION ${config_directory})

# These files work only once they are installed. At the top of the build folder, find_package()
# would prefer them to the installed ones whenever build/bin is on the PATH.
set(generated ${PROJECT_BINARY_DIR}/to_install)
configure_package_config_file(cmake/DoGIPConfig.cmake.in ${generated}/DoGIPConfig.cmake
  INSTALL_DESTINATION ${config_directory})
# Later releases keep the interface of earlier ones.
write_basic_package_version_file(${generated}/DoGIPConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES cmake/DoGIPDealII.cmake cmake/DoGIPFactors.cmake ${generated}/DoGIPConfig.cmake
  ${generated}/DoGIPConfigVersion.cmake DESTINATION ${config_directory})

if(PROJECT_IS_TOP_LEVEL)
  set(CPACK_GENERATOR DEB)
  set(CPACK_PACKAGE_NAME dogip)
  set(CPACK_PACKAGE_CONTACT "The DoGIP project" CACHE STRING "The maintainer of the Debian package")
  set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
  set(CPACK_DEBIAN_PACKAGE_SECTION science)
  # The library is static, so its users link to what it needs.
  set(CPACK_DEBIAN_PACKAGE_DEPENDS
    "libdeal.ii-dev (>= ${DEAL_II_VERSION}), libmumps-dev, libmetis-dev, libhwy-dev, zlib1g-dev, libmuparser-dev")
  set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "libopenblas0-serial | libopenblas0")
  if(TIFF_FOUND)
    string(APPEND CPACK_DEBIAN_PACKAGE_DEPENDS ", libtiff-dev")
  endif()
  if(PNG_FOUND)
    string(APPEND CPACK_DEBIAN_PACKAGE_DEPENDS ", libpng-dev")
  endif()
  include(CPack)
endif()
