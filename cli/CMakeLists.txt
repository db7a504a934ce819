file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.c)
add_executable(smuck ${sources})
set_target_properties(smuck PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
target_include_directories(smuck PRIVATE .)
pkg_search_module(SMUCK_LUA REQUIRED IMPORTED_TARGET lua5.4 lua-5.4 lua54 lua>=5.4)
target_link_libraries(smuck PRIVATE smuck_instruments smuck_smuckish smuck_support PkgConfig::SMUCK_JSON
  PkgConfig::SMUCK_GLIB PkgConfig::SMUCK_LUA)
smuck_embed(smuck ${PROJECT_SOURCE_DIR}/corpus/modules/organ.c)
install(TARGETS smuck)
