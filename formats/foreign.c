#include "foreign.h"

#include <support/array.h>

#include <glib.h>

static const char export_it[] = "export it as MusicXML or MIDI";
static const char convert_it[] = "convert it to MusicXML or MIDI";
static const char no_notes[] = "it holds no notes, so give a score such as MusicXML or MIDI";

static const foreign_format foreign_formats[] = {
    {"a PDF document", no_notes, ".pdf ", {"^%PDF-"}},
    {"WAV audio", no_notes, ".wav ", {"WAVEfmt ", "WAVEJUNK", "WAVEbext", "WAVELIST", "^RF64"}},
    {"AIFF audio", no_notes, ".aif .aiff .aifc ", {"AIFFCOMM", "AIFCFVER"}},
    {"FLAC audio", no_notes, ".flac ", {"^fLaC"}},
    {"Ogg audio", no_notes, ".ogg .oga .opus ", {"^OggS"}},
    {"MP3 audio", no_notes, ".mp3 ", {"^ID3", "^\xFF\xFB", "^\xFF\xFA", "^\xFF\xF3", "^\xFF\xF2"}},
    {"MPEG-4 audio or video", no_notes, ".m4a .mp4 .aac ", {"ftypM4A", "ftypmp4", "ftypisom"}},
    {"an image",
     no_notes,
     ".png .jpg .jpeg .gif .tif .tiff .bmp .webp .heic .svg .psd ",
     {"^\x89PNG", "^\xFF\xD8\xFF", "^GIF8", "^II*", "^MM*", "WEBPVP8", "^8BPS"}},
    {"a SoundFont", "name it with --soundfont", ".sf2 .sf3 ", {"sfbkLIST"}},
    {"a Guitar Pro file",
     export_it,
     ".gp .gp3 .gp4 .gp5 .gpx .gtp ",
     {"FICHIER GUITAR", "^BCFZ", "^BCFS", "Content/score.gpif", "<GPIF"}},
    {"a Sibelius file", export_it, ".sib ", {"^\x0FSIBELIUS"}},
    {"a Finale file", export_it, ".mus .musx .etf ", {"^ENIGMA ", "NotationMetadata.xml"}},
    {"a Capella file", export_it, ".cap .capx ", {"^cap3-v", "capella.de/CapXML", "whc.de/CapXML"}},
    {"a Dorico file", export_it, ".dorico ", {"score.dtn"}},
    {"a NoteWorthy file", export_it, ".nwc .nwctxt ", {"^[NWZ]", "^[NoteWorthy", "^!NoteWorthy"}},
    {"a MuseScore file", export_it, ".mscz .mscx ", {"<museScore", ".mscx"}},
    {"MEI", convert_it, ".mei ", {"<mei ", "<mei>", "<mei\n", "music-encoding.org/ns/mei"}},
    {"Humdrum kern", convert_it, ".krn .kern ", {"^!!!", "**kern"}},
    {"LilyPond",
     "have LilyPond write MIDI",
     ".ly .ily ",
     {"\\version \"", "\\relative", "\\score", "\\header", "\\new Staff"}},
    {"ABC", convert_it, ".abc ", {"^X:", "\nX:", "^%abc"}},
};

enum { EXCERPT = 4096 };

/** Adds `size` bytes but for their NULs, which makes the ASCII in UTF-16 plain. */
static char *add_bytes(char *end, const uint8_t *bytes, size_t size)
{
    for (size_t i = 0; i < size; i++) {
        *end = (char)bytes[i];
        end += bytes[i] != 0;
    }
    *end = '\0';
    return end;
}

static const foreign_format *find_by_signs(const char *excerpt)
{
    const char *start =
        excerpt + (g_str_has_prefix(excerpt, "\xEF\xBB\xBF") ? 3
                   : g_str_has_prefix(excerpt, "\xFF\xFE") || g_str_has_prefix(excerpt, "\xFE\xFF")
                       ? 2
                       : 0);
    for (size_t i = 0; i < COUNT_OF(foreign_formats); i++) {
        for (const char *const *sign = foreign_formats[i].signs; *sign; sign++) {
            if (**sign == '^' ? g_str_has_prefix(start, *sign + 1) : strstr(start, *sign) != NULL) {
                return &foreign_formats[i];
            }
        }
    }
    return NULL;
}

static const foreign_format *find_by_extension(const char *name)
{
    g_autofree char *word = g_strconcat(strrchr(name, '.'), " ", NULL);
    for (size_t i = 0; word && i < COUNT_OF(foreign_formats); i++) {
        if (strcasestr(foreign_formats[i].extensions, word)) {
            return &foreign_formats[i];
        }
    }
    return NULL;
}

const foreign_format *foreign_format_of(const score_source *source, bool is_unclaimed)
{
    char excerpt[2 * EXCERPT + 1];
    const size_t size = MIN(source->size, EXCERPT);
    char *end = add_bytes(excerpt, source->bytes, size);
    const bool is_zip = g_str_has_prefix(excerpt, "PK\3\4");
    if (is_zip) {
        add_bytes(end, source->bytes + source->size - size, size);
    }
    /* A score that was exported from another format often names its source. */
    const bool is_known = g_str_has_prefix(excerpt, "MThd") || strstr(excerpt, "<score-") ||
                          strstr(excerpt, "DOCTYPE score-") || strstr(excerpt, "\"smuck-score\"");
    const foreign_format *found = is_known ? NULL : find_by_signs(excerpt);
    return found || !(is_unclaimed || is_zip) ? found : find_by_extension(source->name);
}
