smuck_folder(smuck_player)
target_link_libraries(smuck_player PUBLIC smuck_libscore PRIVATE smuck_support Threads::Threads)
smuck_lazy_library(smuck_player JACK jack)
smuck_lazy_library(smuck_player PULSE libpulse)
smuck_lazy_library(smuck_player RTAUDIO rtaudio)
smuck_lazy_library(smuck_player SAMPLERATE samplerate)
smuck_lazy_library(smuck_player SNDFILE sndfile)
smuck_lazy_library(smuck_player VORBISENC vorbisenc)

# RtAudio's C header does not give its version.
string(REGEX MATCH "^[0-9]+" rtaudio_major ${SMUCK_RTAUDIO_VERSION})
target_compile_definitions(smuck_player PRIVATE SMUCK_RTAUDIO_MAJOR=${rtaudio_major})
