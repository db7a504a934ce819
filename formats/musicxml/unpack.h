/** Compressed MusicXML: a zip archive, in which META-INF/container.xml names the score. */
#ifndef SMUCK_UNPACK_H
#define SMUCK_UNPACK_H

#include <score/source.h>
#include <support/input_file.h>

bool mxl_sniff(const score_source *source);

/** Unpacks the score's XML. `error` is not null. */
smuck_status mxl_unpack(const score_source *source, byte_buffer *xml, smuck_error *error);

#endif
