file(GLOB sources CONFIGURE_DEPENDS *.c)
add_library(smuck_daemon STATIC ${sources})
target_include_directories(smuck_daemon INTERFACE ..)
target_link_libraries(smuck_daemon PUBLIC smuck_lua PkgConfig::SMUCK_JSON)
