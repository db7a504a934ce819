#include <score/musicxml.h>

bool musicxml_sniff(const score_source *source)
{
    return source->size > 0 && source->bytes[0] == '<';
}

smuck_score *musicxml_read(const score_source *source, smuck_error *error)
{
    smuck_fail(error, SMUCK_ERROR_UNAVAILABLE, "%s: this format cannot be read", source->name);
    return NULL;
}
