/** The built-in instruments, made by name. */
#ifndef SMUCK_ORCHESTRA_H
#define SMUCK_ORCHESTRA_H

#include <smuck/engine.h>

SMUCK_BEGIN_DECLARATIONS

/** Makes instruments for one engine, and holds what they share, such as SoundFonts and ports. */
typedef struct smuck_orchestra smuck_orchestra;

/**
 * Gives `engine` an orchestra, which the engine owns. From then on a part plays its own sound
 * unless it is given another. Call it once. Null if memory ran out.
 */
SMUCK_API smuck_orchestra *smuck_orchestra_new(smuck_engine *engine);

/**
 * Makes the instrument that `spec` names, such as "sine", "gm:violin" or "font.sf2:0:40". A spec
 * can load code or open a port, so it must come from the user.
 *
 * With null for `spec` it makes the part's own sound: what smuck_part_instrument() asks for if that
 * does neither, else its General MIDI program, else the sine. `part` may be null. `settings` is
 * null, or a list such as `{"voices=16", "soundfont=piano.sf2", NULL}`; each kind of instrument
 * reads those that it knows.
 *
 * It may be slow, and is for any thread. Null on failure.
 */
SMUCK_API smuck_instrument *smuck_orchestra_make(smuck_orchestra *orchestra, const char *spec,
                                                 const smuck_part *part,
                                                 const char *const *settings, smuck_error *error);

SMUCK_END_DECLARATIONS

#endif
