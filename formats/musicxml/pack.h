/** Making the zip archive that is an .mxl file. */
#ifndef SMUCK_PACK_H
#define SMUCK_PACK_H

#include <score/sink.h>

/** Replaces the MusicXML in `sink` by an archive of it. */
smuck_status mxl_pack(score_sink *sink, smuck_error *error);

#endif
