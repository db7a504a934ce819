# What the player and the instruments link. The sound libraries are loaded at first use instead.
pkg_check_modules(SMUCK_JSON REQUIRED IMPORTED_TARGET GLOBAL jansson)
add_library(smuck_sound_dependencies INTERFACE)
target_link_libraries(smuck_sound_dependencies INTERFACE
  PkgConfig::SMUCK_GLIB PkgConfig::SMUCK_JSON Threads::Threads ${CMAKE_DL_LIBS} m)

smuck_folder(smuck_instruments)
target_link_libraries(smuck_instruments
  PUBLIC smuck_player PRIVATE smuck_support smuck_sound_dependencies)
smuck_lazy_library(smuck_instruments FLUIDSYNTH fluidsynth)
smuck_lazy_library(smuck_instruments RTMIDI rtmidi)
smuck_lazy_library(smuck_instruments JACK jack)
smuck_lazy_library(smuck_instruments LIBLO liblo)
smuck_lazy_library(smuck_instruments SNDFILE sndfile)
smuck_embed(smuck_instruments ${CMAKE_CURRENT_SOURCE_DIR}/include/smuck/module.h)
