/* Names, the title, and lyrics. */
#include "import.h"
#include "text.h"

#include <glib.h>

/* Names */

/** The first track's name is the title, but for files where it is one named part among others. */
static bool first_name_is_title(const midi_import *import)
{
    if (import->sequence.chunks.format != 1 || import->sequence.tracks.count == 0 ||
        import->sequence.tracks.items[0].part_count != 1) {
        return true;
    }
    ARRAY_EACH (message, import->sequence.messages) {
        if (message->track > 0 && midi_is_meta(message, META_NAME)) {
            return false;
        }
    }
    return true;
}

/** Gives a field that is still empty the text of `message`. False if that is not used. */
static bool fill(midi_import *import, char **field, const midi_message *message, const char *prefix)
{
    if (*field) {
        return false;
    }
    g_autofree char *text = midi_text(message, import->encoding);
    const size_t skipped = g_str_has_prefix(text, prefix) ? strlen(prefix) : 0;
    return import_check(import, text_assign(field, text + skipped)) && *field;
}

/** Returns whether a message that opens its track became a name. */
static bool take_name(midi_import *import, const midi_message *message, bool has_title)
{
    char **fields = import->score->fields;
    if (midi_is_meta(message, META_COPYRIGHT)) {
        return fill(import, &fields[SMUCK_SCORE_RIGHTS], message, "");
    }
    if (midi_is_meta(message, META_TEXT) && midi_text_starts_with(message, COMPOSER_PREFIX)) {
        return fill(import, &fields[SMUCK_SCORE_COMPOSER], message, COMPOSER_PREFIX);
    }
    if (midi_is_meta(message, META_NAME) && message->track == 0 && has_title) {
        return fill(import, &fields[SMUCK_SCORE_TITLE], message, "");
    }
    const midi_track *track = &import->sequence.tracks.items[message->track];
    bool used = false;
    for (size_t i = 0; midi_is_meta(message, META_NAME) && i < track->part_count; i++) {
        used = fill(import, &import->score->parts.items[track->first_part + i]->name, message, "");
    }
    return used;
}

static void take_names(midi_import *import)
{
    const bool has_title = first_name_is_title(import);
    size_t kept = 0;
    ARRAY_EACH (message, import->sequence.messages) {
        const bool opens = message->tick == import->sequence.tracks.items[message->track].start;
        if (!opens || !take_name(import, message, has_title)) {
            import->sequence.messages.items[kept++] = *message;
        }
    }
    import->sequence.messages.count = kept;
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
            fit += note && !note->is_drum;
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
static void place_syllables(midi_import *import, const syllable_list *syllables)
{
    const bool spaced = has_spaces(syllables);
    const size_t singer = find_singer(import, syllables);
    /* For each track, the note whose word may go on. */
    smuck_note **open_words = calloc(import->sequence.tracks.count, sizeof *open_words);
    import_check(import, open_words ? SMUCK_OK : SMUCK_ERROR_MEMORY);
    for (size_t i = 0; open_words && !import->error.status && i < syllables->count; i++) {
        const midi_message *message = syllables->items[i];
        const midi_track *track = &import->sequence.tracks.items[message->track];
        const midi_note *found =
            nearest_note(import, track->note_count ? track : &import->sequence.tracks.items[singer],
                         message->tick);
        smuck_note *note = found ? found->imported : NULL;
        smuck_note **open_word = &open_words[message->track];
        g_autofree char *text = midi_text(message, import->encoding);
        const int last = text[0] ? (unsigned char)text[strlen(text) - 1] : ' ';
        const bool joins = last == '-' || (spaced && !g_ascii_isspace(last));
        const bool continued = *open_word && strspn(text, "\\/ \t\r\n") == 0;
        const bool is_sung = note && !note->extras && midi_trim_syllable(text)[0];
        if (is_sung && continued) {
            ARRAY_LAST((*open_word)->extras->lyrics).hyphenated = true;
        }
        if (is_sung) {
            import_check(import, smuck_note_set_text(note, text));
            import_check(import, note_add_lyric(note, (lyric){1, .continued = continued}, text));
        }
        *open_word = is_sung && joins ? note : NULL;
    }
    free(open_words);
}

/** A karaoke file has its words in text events, after headings that start with `@`. */
static void take_lyrics(midi_import *import)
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
    import_check(import, done ? SMUCK_OK : SMUCK_ERROR_MEMORY);
    if (title) {
        fill(import, &import->score->fields[SMUCK_SCORE_TITLE], title, KARAOKE_TITLE_PREFIX);
    }
    if (import->sequence.notes.count > 0 && lyrics.count + karaoke.count > 0) {
        place_syllables(import, karaoke.count > lyrics.count ? &karaoke : &lyrics);
    }
    ARRAY_FREE(lyrics);
    ARRAY_FREE(karaoke);
}

void import_words(midi_import *import)
{
    const score_source *source = import->source;
    if (!midi_encoding_choose(&import->encoding, import->sequence.messages.items,
                              import->sequence.messages.count, source, &import->error)) {
        take_lyrics(import);
        take_names(import);
        code_page_close(import->encoding.page, source->name, source->warnings);
    }
}
