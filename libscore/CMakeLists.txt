pkg_check_modules(SMUCK_GLIB REQUIRED IMPORTED_TARGET GLOBAL glib-2.0)

# Arrays, text and files: what every folder needs and no user does. It is never installed, and
# each shared library has a hidden copy.
file(GLOB support CONFIGURE_DEPENDS support/*.c)
add_library(smuck_support STATIC ${support})
target_include_directories(smuck_support PUBLIC support)
target_link_libraries(smuck_support PUBLIC smuck_libscore m PRIVATE PkgConfig::SMUCK_GLIB)
smuck_lazy_library(smuck_support UCHARDET uchardet)

smuck_folder(smuck_libscore)
target_link_libraries(smuck_libscore_private INTERFACE smuck_support PkgConfig::SMUCK_GLIB)
target_link_libraries(smuck_libscore PRIVATE smuck_libscore_private)
