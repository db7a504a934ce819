smuck_folder(smuck_player)
target_link_libraries(smuck_player PUBLIC smuck_libscore PRIVATE smuck_support Threads::Threads)
smuck_lazy_library(smuck_player RTAUDIO rtaudio)
smuck_lazy_library(smuck_player SNDFILE sndfile)
