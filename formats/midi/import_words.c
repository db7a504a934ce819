/* Names, the title, and lyrics. */
#include "import.h"
#include "text.h"

#include <glib.h>

/* Names */

static smuck_status assign(char **field, const midi_message *message, const char *encoding,
                           const char *prefix)
{
    char *text = midi_text(message, encoding);
    const smuck_status status =
        text_assign(field, text + (g_str_has_prefix(text, prefix) ? strlen(prefix) : 0));
    g_free(text);
    return status;
}

/** The first track's name is the title, but for files where it is one named part among others. */
static bool first_name_is_title(const midi_import *import)
{
    if (import->sequence.chunks.format != 1 || import->first_parts.count < 2 ||
        import->first_parts.items[1] != 1) {
        return true;
    }
    ARRAY_EACH (message, import->sequence.messages) {
        if (message->track > 0 && midi_is_meta(message, META_NAME)) {
            return false;
        }
    }
    return true;
}

/** The field that an opening message gives, and how many parts from there on share a name. */
static char **field_of(const midi_import *import, const midi_message *message, bool has_title,
                       size_t *parts)
{
    char **fields = import->score->fields;
    const size_t *first = &import->first_parts.items[message->track];
    if (midi_is_meta(message, META_COPYRIGHT)) {
        return &fields[SMUCK_SCORE_RIGHTS];
    }
    if (midi_is_meta(message, META_TEXT) && midi_text_starts_with(message, COMPOSER_PREFIX)) {
        return &fields[SMUCK_SCORE_COMPOSER];
    }
    if (!midi_is_meta(message, META_NAME)) {
        return NULL;
    }
    if (message->track == 0 && has_title) {
        return &fields[SMUCK_SCORE_TITLE];
    }
    *parts = first[1] - first[0];
    return *parts > 0 ? &import->score->parts.items[first[0]]->name : NULL;
}

/** Sets `*used` if the message became a name. */
static smuck_status take_name(midi_import *import, const midi_message *message,
                              const char *encoding, bool has_title, bool *used)
{
    size_t parts = 0;
    const bool opens = message->tick == import->sequence.tracks.items[message->track].start;
    char **field = opens ? field_of(import, message, has_title, &parts) : NULL;
    if (!field || *field) {
        return SMUCK_OK;
    }
    const char *prefix = midi_is_meta(message, META_TEXT) ? COMPOSER_PREFIX : "";
    smuck_status status = assign(field, message, encoding, prefix);
    const size_t first = import->first_parts.items[message->track];
    for (size_t i = 1; !status && i < parts; i++) {
        status = smuck_part_set_name(import->score->parts.items[first + i], *field);
    }
    *used = *field != NULL;
    return status;
}

static smuck_status take_names(midi_import *import, const char *encoding)
{
    smuck_status status = SMUCK_OK;
    const bool has_title = first_name_is_title(import);
    size_t kept = 0;
    ARRAY_EACH (message, import->sequence.messages) {
        bool used = false;
        if (!status && message->status == MIDI_META) {
            status = take_name(import, message, encoding, has_title, &used);
        }
        if (!used) {
            import->sequence.messages.items[kept++] = *message;
        }
    }
    import->sequence.messages.count = kept;
    return status;
}

/* Lyrics */

typedef ARRAY(const midi_message *) syllable_list;

/** The first of a track's notes nearest to `tick`, or null if none is within reach. */
static const midi_note *nearest_note(const midi_import *import, const midi_track *track,
                                     int64_t tick)
{
    const midi_note *notes = import->sequence.notes.items + track->first_note;
    const int64_t reach = import->score->resolution / SYLLABLE_REACH;
    const size_t low = BINARY_SEARCH(note, notes, track->note_count, note->tick < tick);
    const int64_t after = low < track->note_count ? notes[low].tick - tick : INT64_MAX;
    const int64_t before = low > 0 ? tick - notes[low - 1].tick : INT64_MAX;
    return after <= reach && after <= before ? &notes[low]
           : before <= reach                 ? &notes[low - 1]
                                             : NULL;
}

/** The track that sings the words of a track without notes: the one whose notes fit them best. */
static size_t find_singer(const midi_import *import, const syllable_list *syllables)
{
    enum { SAMPLE = 64 };
    const size_t step = syllables->count / SAMPLE + 1;
    size_t best = 0;
    double best_fit = 0;
    for (size_t t = 0; t < import->sequence.tracks.count; t++) {
        const midi_track *track = &import->sequence.tracks.items[t];
        double fit = 0;
        for (size_t i = 0; track->note_count > 0 && i < syllables->count; i += step) {
            const midi_note *note = nearest_note(import, track, syllables->items[i]->tick);
            fit += note && note->channel != MIDI_DRUM_CHANNEL;
        }
        /* An accompaniment meets the syllables too, but it has more notes than a tune. */
        fit *= 1 + 0.25 * (double)syllables->count / (double)(syllables->count + track->note_count);
        if (fit > best_fit) {
            best = t;
            best_fit = fit;
        }
    }
    return best;
}

static smuck_status sing(smuck_note *note, const char *text, bool continued)
{
    const smuck_status status = smuck_note_set_text(note, text);
    return status ? status : note_add_lyric(note, (lyric){1, .continued = continued}, text);
}

static bool has_spaces(const syllable_list *syllables)
{
    ARRAY_EACH (each, *syllables) {
        const uint8_t *bytes = (*each)->bytes;
        if ((*each)->size > 0 && (bytes[0] == ' ' || bytes[(*each)->size - 1] == ' ')) {
            return true;
        }
    }
    return false;
}

/**
 * Words are parted by spaces if any syllable has one; if not, only a hyphen joins two syllables.
 */
static smuck_status place_syllables(midi_import *import, const syllable_list *syllables,
                                    const char *encoding)
{
    const bool spaced = has_spaces(syllables);
    const size_t singer = find_singer(import, syllables);
    /* For each track, the note whose word may go on. */
    smuck_note **open_words = calloc(import->sequence.tracks.count, sizeof *open_words);
    smuck_status status = open_words ? SMUCK_OK : SMUCK_ERROR_MEMORY;
    for (size_t i = 0; !status && i < syllables->count; i++) {
        const midi_message *message = syllables->items[i];
        const midi_track *track = &import->sequence.tracks.items[message->track];
        const midi_note *found =
            nearest_note(import, track->note_count ? track : &import->sequence.tracks.items[singer],
                         message->tick);
        smuck_note *note = found ? found->imported : NULL;
        smuck_note **open_word = &open_words[message->track];
        char *text = midi_text(message, encoding);
        const int last = text[0] ? (unsigned char)text[strlen(text) - 1] : ' ';
        const bool joins = last == '-' || (spaced && !g_ascii_isspace(last));
        const bool continued = *open_word && strspn(text, "\\/ \t\r\n") == 0;
        const bool is_sung = note && !note->extras && midi_trim_syllable(text)[0];
        if (is_sung && continued) {
            ARRAY_LAST((*open_word)->extras->lyrics).hyphenated = true;
        }
        status = is_sung ? sing(note, text, continued) : SMUCK_OK;
        *open_word = is_sung && joins ? note : NULL;
        g_free(text);
    }
    free(open_words);
    return status;
}

/** A karaoke file has its words in text events, after headings that start with `@`. */
static smuck_status take_lyrics(midi_import *import, const char *encoding)
{
    syllable_list lyrics = {0};
    syllable_list karaoke = {0};
    const midi_message *title = NULL;
    bool done = true;
    ARRAY_EACH (message, import->sequence.messages) {
        const bool is_text = midi_is_meta(message, META_TEXT);
        if (midi_is_meta(message, META_LYRIC)) {
            done &= ARRAY_PUSH(lyrics, message);
        } else if (is_text && !title && midi_text_starts_with(message, KARAOKE_TITLE_PREFIX)) {
            title = message;
        } else if (is_text && title && message->track == title->track &&
                   !midi_text_starts_with(message, "@")) {
            done &= ARRAY_PUSH(karaoke, message);
        }
    }
    char **field = &import->score->fields[SMUCK_SCORE_TITLE];
    done = done && !(title && assign(field, title, encoding, KARAOKE_TITLE_PREFIX));
    const syllable_list *sung = karaoke.count > lyrics.count ? &karaoke : &lyrics;
    done = done && (sung->count == 0 || import->sequence.notes.count == 0 ||
                    !place_syllables(import, sung, encoding));
    ARRAY_FREE(lyrics);
    ARRAY_FREE(karaoke);
    return done ? SMUCK_OK : SMUCK_ERROR_MEMORY;
}

smuck_status import_words(midi_import *import)
{
    const char *encoding = midi_guess_encoding(import->sequence.messages.items,
                                               import->sequence.messages.count, import->source);
    const smuck_status status = take_lyrics(import, encoding);
    return status ? status : take_names(import, encoding);
}
