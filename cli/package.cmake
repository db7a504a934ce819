# Read by CPack as it runs. dpkg-shlibdeps cannot see the libraries that are loaded at first use, so
# this asks which package holds each.
if(CPACK_GENERATOR STREQUAL "DEB")
  # RtAudio's package already asks for JACK, and lets the user choose between its two versions.
  list(FILTER CPACK_SMUCK_LAZY_SONAMES EXCLUDE REGEX "^libjack\\.")
  foreach(soname IN LISTS CPACK_SMUCK_LAZY_SONAMES)
    execute_process(COMMAND dpkg-query --search "*/${soname}"
                    OUTPUT_VARIABLE owner COMMAND_ERROR_IS_FATAL ANY)
    string(REGEX MATCH "^[^:]+" package "${owner}")
    string(APPEND CPACK_DEBIAN_PACKAGE_DEPENDS ", ${package}")
  endforeach()
endif()
