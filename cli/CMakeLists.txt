file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.c)
# Taking every object, and not only those that an archive offers first, makes a name that two folders
# define an error.
foreach(folder libscore smuckish formats player instruments session lua daemon)
  list(APPEND sources $<TARGET_OBJECTS:smuck_${folder}>)
endforeach()
add_executable(smuck ${sources})
set_target_properties(smuck PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
target_include_directories(smuck PRIVATE .)
target_link_libraries(smuck PRIVATE smuck_daemon smuck_instruments_private)
smuck_lazy_library(smuck EDITLINE libedit)
smuck_embed(smuck ${PROJECT_SOURCE_DIR}/corpus/modules/organ.c)
install(TARGETS smuck)
