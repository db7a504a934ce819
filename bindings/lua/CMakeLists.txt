pkg_search_module(SMUCK_LUA REQUIRED IMPORTED_TARGET GLOBAL lua5.4 lua-5.4 lua54
  lua5.5 lua-5.5 lua55 lua>=5.4)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.c)
add_library(smuck_lua STATIC ${sources})
target_include_directories(smuck_lua PUBLIC ..)
target_link_libraries(smuck_lua PUBLIC smuck_session smuck_session_private PkgConfig::SMUCK_LUA
                      PRIVATE smuck_player_private PkgConfig::SMUCK_JSON)
