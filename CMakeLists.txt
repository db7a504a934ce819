cmake_minimum_required(VERSION 3.20)
project(smuck VERSION 0.1.0 LANGUAGES C
        DESCRIPTION "Symbolic score toolkit and player")

option(SMUCK_TESTS "Build the tests and the benchmark" OFF)
option(SMUCK_STRICT "Treat warnings as errors" OFF)
set(SMUCK_SANITIZE "" CACHE STRING "Sanitizers to build with, such as address,undefined")

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_C_STANDARD 11)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_C_VISIBILITY_PRESET hidden)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

include(GNUInstallDirs)
find_package(PkgConfig REQUIRED)
find_package(Threads REQUIRED)

add_compile_definitions(_GNU_SOURCE _FILE_OFFSET_BITS=64 SMUCK_VERSION="${PROJECT_VERSION}")
add_compile_options(
  -Wall -Wextra -Wpedantic -Wconversion -Wshadow -Wformat=2 -Wundef -Wvla -Wwrite-strings
  -Wstrict-prototypes -Wmissing-prototypes -Wold-style-definition -Wcast-qual
  -Wno-missing-field-initializers -fno-semantic-interposition)
if(SMUCK_STRICT)
  add_compile_options(-Werror)
endif()
if(SMUCK_SANITIZE)
  add_compile_options(-fsanitize=${SMUCK_SANITIZE} -fno-sanitize-recover=all
                      -fno-omit-frame-pointer)
  add_link_options(-fsanitize=${SMUCK_SANITIZE})
endif()

# ARM before version 7, which Raspberry Pi OS is built for, has its 64-bit atomics in a library.
include(CheckCSourceCompiles)
check_c_source_compiles("_Atomic long long n; int main(void) { return (int)n++; }" SMUCK_OWN_ATOMICS)
if(NOT SMUCK_OWN_ATOMICS)
  string(APPEND CMAKE_C_STANDARD_LIBRARIES " -latomic")
endif()

# Makes the current folder a library. Its users see include/ alone, so an include that runs the
# wrong way fails to compile. A folder above it that needs more links TARGET_private, for private/.
function(smuck_folder target)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *.c)
  list(FILTER sources EXCLUDE REGEX "^support/")
  add_library(${target} STATIC ${sources})
  target_include_directories(${target} PUBLIC include PRIVATE . private)
  add_library(${target}_private INTERFACE)
  target_include_directories(${target}_private INTERFACE private)
  install(DIRECTORY include/smuck TYPE INCLUDE)
endfunction()

# Makes an installed shared library of whole folders, which users link as smuck::ALIAS.
function(smuck_shared_library target name alias)
  add_library(${target} SHARED $<TARGET_OBJECTS:smuck_support>)
  add_library(smuck::${alias} ALIAS ${target})
  foreach(folder IN LISTS ARGN)
    target_sources(${target} PRIVATE $<TARGET_OBJECTS:${folder}>)
    get_target_property(source_dir ${folder} SOURCE_DIR)
    target_include_directories(${target} INTERFACE $<BUILD_INTERFACE:${source_dir}/include>)
  endforeach()
  set_target_properties(${target} PROPERTIES
                        OUTPUT_NAME ${name} VERSION ${PROJECT_VERSION} SOVERSION 0
                        EXPORT_NAME ${alias} INSTALL_RPATH $ORIGIN)
  if(NOT SMUCK_SANITIZE)
    target_link_options(${target} PRIVATE LINKER:--no-undefined)
  endif()
  install(TARGETS ${target} EXPORT smuck INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
endfunction()

# Lets `target` load a library at first use (see lazy_library.h): it gets the headers of the
# pkg-config `package`, and SMUCK_<NAME>_SONAME.
function(smuck_lazy_library target name package)
  pkg_check_modules(SMUCK_${name} REQUIRED ${package})
  list(GET SMUCK_${name}_LINK_LIBRARIES 0 library)
  file(REAL_PATH ${library} library)
  string(REGEX MATCH "[^/]+\\.so(\\.[0-9]+)?" soname ${library})
  target_include_directories(${target} SYSTEM PRIVATE ${SMUCK_${name}_INCLUDE_DIRS})
  target_compile_definitions(${target} PRIVATE SMUCK_${name}_SONAME="${soname}")
  set_property(GLOBAL APPEND PROPERTY SMUCK_LAZY_SONAMES ${soname})
endfunction()

# Lets `target` include the bytes of the file at `path` in an array, as "NAME.bytes".
function(smuck_embed target path)
  file(READ ${path} hex HEX)
  string(REGEX REPLACE "(..)" "'\\\\x\\1'," bytes ${hex})
  get_filename_component(name ${path} NAME)
  file(CONFIGURE OUTPUT embedded/${name}.bytes CONTENT "${bytes}\n")
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${path})
  target_include_directories(${target} PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/embedded)
endfunction()

add_subdirectory(libscore)
add_subdirectory(smuckish)
add_subdirectory(formats)
add_subdirectory(player)
add_subdirectory(instruments)
add_subdirectory(session)
add_subdirectory(bindings/lua)
add_subdirectory(daemon)
add_subdirectory(cli)

# A beat is returned in two registers. GCC would store both and load them as one vector, which
# stalls the processor at every step of arithmetic.
set_property(TARGET smuck_libscore smuck_formats APPEND PROPERTY
             COMPILE_OPTIONS -fno-tree-slp-vectorize)

smuck_shared_library(smuck_score_shared smuck-score score
                     smuck_libscore smuck_smuckish smuck_formats)
target_link_libraries(smuck_score_shared PRIVATE PkgConfig::SMUCK_FORMATS PkgConfig::SMUCK_GLIB m)
smuck_shared_library(smuck_shared smuck smuck smuck_player smuck_instruments smuck_session)
target_link_libraries(smuck_shared PUBLIC smuck_score_shared PRIVATE smuck_sound_dependencies)
include(cli/install.cmake)

if(SMUCK_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
