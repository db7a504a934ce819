pkg_check_modules(SMUCK_GLIB REQUIRED IMPORTED_TARGET GLOBAL glib-2.0)
pkg_check_modules(SMUCK_FORMATS REQUIRED IMPORTED_TARGET GLOBAL libxml-2.0 libzip smf jansson)
add_library(smuck_score_dependencies INTERFACE)
target_link_libraries(smuck_score_dependencies INTERFACE
  PkgConfig::SMUCK_FORMATS PkgConfig::SMUCK_GLIB m)

# Arrays, text and files: what every folder needs and no user does. It is never installed, and
# each shared library has a hidden copy.
file(GLOB support CONFIGURE_DEPENDS support/*.c)
add_library(smuck_support STATIC ${support})
target_include_directories(smuck_support PUBLIC support)
target_link_libraries(smuck_support PUBLIC smuck_libscore m PRIVATE PkgConfig::SMUCK_GLIB)

# What a format needs beyond the public interface. For smuckish and the tests.
add_library(smuck_libscore_private INTERFACE)
target_include_directories(smuck_libscore_private INTERFACE private)
target_link_libraries(smuck_libscore_private INTERFACE smuck_support smuck_score_dependencies)

smuck_folder(smuck_libscore)
target_link_libraries(smuck_libscore PRIVATE smuck_libscore_private)
smuck_lazy_library(smuck_libscore ZIP libzip)
# A beat is returned in two registers. GCC would store both and load them as one vector, which
# stalls the processor at every step of arithmetic.
target_compile_options(smuck_libscore PRIVATE -fno-tree-slp-vectorize)
