file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.c ../bindings/lua/*.c ../daemon/*.c)
# Taking every object, and not only those that an archive offers first, makes a name that two folders
# define an error.
add_executable(smuck ${sources} $<TARGET_OBJECTS:smuck_libscore> $<TARGET_OBJECTS:smuck_smuckish>
               $<TARGET_OBJECTS:smuck_formats> $<TARGET_OBJECTS:smuck_player> $<TARGET_OBJECTS:smuck_instruments>)
set_target_properties(smuck PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
target_include_directories(smuck PRIVATE . .. ../bindings)
pkg_search_module(SMUCK_LUA REQUIRED IMPORTED_TARGET lua5.4 lua-5.4 lua54
  lua5.5 lua-5.5 lua55 lua>=5.4)
target_link_libraries(smuck PRIVATE smuck_instruments smuck_formats smuck_support PkgConfig::SMUCK_JSON
  PkgConfig::SMUCK_GLIB PkgConfig::SMUCK_LUA)
smuck_lazy_library(smuck EDITLINE libedit)
smuck_embed(smuck ${PROJECT_SOURCE_DIR}/corpus/modules/organ.c)
install(TARGETS smuck)
