#include "drums.h"

#include <support/array.h>

enum { FIRST_DRUM = 35 };

/** Lines and spaces, named as on a treble staff. */
enum { D4 = 1, E4, F4, G4, A4, B4, C5, D5, E5, F5, G5, A5, B5, C6 };

static const printed_drum drums[] = {
    {"Acoustic Bass Drum", E4},
    {"Bass Drum", F4},
    {"Side Stick", C5, HEAD_X},
    {"Acoustic Snare", C5},
    {"Hand Clap", C5, HEAD_CROSS},
    {"Electric Snare", C5},
    {"Low Floor Tom", G4},
    {"Closed Hi-Hat", G5, HEAD_X},
    {"High Floor Tom", A4},
    {"Pedal Hi-Hat", D4, HEAD_X},
    {"Low Tom", B4},
    {"Open Hi-Hat", G5, HEAD_CIRCLE_X},
    {"Low-Mid Tom", D5},
    {"High-Mid Tom", E5},
    {"Crash Cymbal 1", A5, HEAD_X},
    {"High Tom", F5},
    {"Ride Cymbal 1", F5, HEAD_X},
    {"Chinese Cymbal", B5, HEAD_CIRCLE_X},
    {"Ride Bell", F5, HEAD_DIAMOND},
    {"Tambourine", D5, HEAD_DIAMOND},
    {"Splash Cymbal", C6, HEAD_X},
    {"Cowbell", E5, HEAD_TRIANGLE},
    {"Crash Cymbal 2", B5, HEAD_X},
    {"Vibraslap", A4, HEAD_DIAMOND},
    {"Ride Cymbal 2", E5, HEAD_X},
    {"High Bongo", E5},
    {"Low Bongo", D5},
    {"Mute High Conga", B4, HEAD_X},
    {"Open High Conga", B4},
    {"Low Conga", A4},
    {"High Timbale", F5},
    {"Low Timbale", G4},
    {"High Agogo", D5, HEAD_TRIANGLE},
    {"Low Agogo", B4, HEAD_TRIANGLE},
    {"Cabasa", G5, HEAD_DIAMOND},
    {"Maracas", G5, HEAD_TRIANGLE},
    {"Short Whistle", B5, HEAD_CROSS},
    {"Long Whistle", B5, HEAD_DIAMOND},
    {"Short Guiro", A4, HEAD_X},
    {"Long Guiro", A4, HEAD_SLASH},
    {"Claves", D5, HEAD_X},
    {"High Wood Block", A4, HEAD_TRIANGLE},
    {"Low Wood Block", G4, HEAD_TRIANGLE},
    {"Mute Cuica", G4, HEAD_X},
    {"Open Cuica", G4, HEAD_CIRCLE_X},
    {"Mute Triangle", A5, HEAD_CROSS},
    {"Open Triangle", A5, HEAD_TRIANGLE},
};

printed_drum drum_for_key(int key)
{
    const size_t index = (size_t)(key - FIRST_DRUM);
    return index < COUNT_OF(drums) ? drums[index] : (printed_drum){"Percussion", B4, HEAD_SQUARE};
}
