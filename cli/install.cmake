# What is installed beside the program, the libraries and their headers; and the Debian package.

install(DIRECTORY corpus DESTINATION ${CMAKE_INSTALL_DATADIR}/smuck)
install(DIRECTORY docs TYPE DOC)
install(FILES README.md LICENSE TYPE DOC OPTIONAL)

# The unit names the program by its whole path, which `--prefix` and CPack choose at the last moment.
install(CODE "
  set(folder [[${CMAKE_INSTALL_BINDIR}]])
  cmake_path(ABSOLUTE_PATH folder BASE_DIRECTORY \"\${CMAKE_INSTALL_PREFIX}\")
  configure_file([[${CMAKE_CURRENT_LIST_DIR}/smuck.service.in]] [[${PROJECT_BINARY_DIR}/smuck.service]])")
install(FILES ${PROJECT_BINARY_DIR}/smuck.service DESTINATION lib/systemd/user)

# The program prints its own man page and completion scripts, so they cannot go stale.
function(smuck_install_generated kind path)
  get_filename_component(name ${path} NAME)
  get_filename_component(folder ${path} DIRECTORY)
  add_custom_command(OUTPUT smuck.${kind} DEPENDS smuck
                     COMMAND smuck --generate ${kind} > smuck.${kind})
  add_custom_target(smuck_${kind} ALL DEPENDS smuck.${kind})
  install(FILES ${PROJECT_BINARY_DIR}/smuck.${kind} DESTINATION ${folder} RENAME ${name})
endfunction()

if(NOT CMAKE_CROSSCOMPILING OR CMAKE_CROSSCOMPILING_EMULATOR)
  smuck_install_generated(man ${CMAKE_INSTALL_MANDIR}/man1/smuck.1)
  smuck_install_generated(bash ${CMAKE_INSTALL_DATADIR}/bash-completion/completions/smuck)
  smuck_install_generated(fish ${CMAKE_INSTALL_DATADIR}/fish/vendor_completions.d/smuck.fish)
  # Debian's zsh looks in the first under /usr, and every zsh in the second under /usr/local.
  set(zsh_folder site-functions)
  if(EXISTS /etc/debian_version AND CMAKE_INSTALL_PREFIX STREQUAL "/usr")
    set(zsh_folder vendor-completions)
  endif()
  smuck_install_generated(zsh ${CMAKE_INSTALL_DATADIR}/zsh/${zsh_folder}/_smuck)
endif()

# Paths count from the .pc file, so that an installed tree can be moved.
function(smuck_install_pkg_config name description requires)
  file(RELATIVE_PATH to_headers ${CMAKE_INSTALL_FULL_LIBDIR} ${CMAKE_INSTALL_FULL_INCLUDEDIR})
  file(CONFIGURE OUTPUT ${name}.pc @ONLY CONTENT [[
libdir=${pcfiledir}/..
includedir=${libdir}/@to_headers@

Name: @name@
Description: @description@
Version: @PROJECT_VERSION@
Requires: @requires@
Cflags: -I${includedir}
Libs: -L${libdir} -l@name@
]])
  install(FILES ${PROJECT_BINARY_DIR}/${name}.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
endfunction()

smuck_install_pkg_config(smuck-score "Read, change and write musical scores" "")
smuck_install_pkg_config(smuck "Play musical scores" "smuck-score = ${PROJECT_VERSION}")

include(CMakePackageConfigHelpers)
set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/smuck)
install(EXPORT smuck NAMESPACE smuck:: FILE smuckConfig.cmake DESTINATION ${package_folder})
write_basic_package_version_file(smuckConfigVersion.cmake COMPATIBILITY SameMajorVersion)
install(FILES ${PROJECT_BINARY_DIR}/smuckConfigVersion.cmake DESTINATION ${package_folder})

if(PROJECT_IS_TOP_LEVEL)
  set(CPACK_GENERATOR DEB)
  set(CPACK_PACKAGE_CONTACT "The smuck project")
  set(CPACK_PACKAGE_DESCRIPTION
      "Reads, changes, writes and plays MusicXML, MIDI and SMucKish scores.
This package has the smuck program, its two C libraries and their headers.")
  set(CPACK_STRIP_FILES ON)
  set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
  set(CPACK_DEBIAN_PACKAGE_SECTION sound)
  set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
  set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
  set(CPACK_DEBIAN_PACKAGE_DEPENDS "timgm6mb-soundfont | sf2-soundfont-gm")
  set(CPACK_DEBIAN_PACKAGE_SUGGESTS "gcc | c-compiler")
  get_property(CPACK_SMUCK_LAZY_SONAMES GLOBAL PROPERTY SMUCK_LAZY_SONAMES)
  list(REMOVE_DUPLICATES CPACK_SMUCK_LAZY_SONAMES)
  set(CPACK_PROJECT_CONFIG_FILE ${CMAKE_CURRENT_LIST_DIR}/package.cmake)
  include(CPack)
endif()
