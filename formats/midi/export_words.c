/* Names, lyrics, markers, and the loose events that only a MIDI file can hold. */
#include "export.h"
#include "text.h"

#include <glib.h>

static void write_text(midi_export *out, message_place place, meta_type type, const char *text)
{
    if (text) {
        export_meta(out, place, type, text, strlen(text));
    }
}

/* Headings */

static bool has_karaoke_title(const smuck_score *score)
{
    ARRAY_EACH (loose, score->loose_events) {
        const midi_message message = midi_message_from_event(&loose->event, 0);
        if (midi_is_meta(&message, META_TEXT) &&
            midi_text_starts_with(&message, KARAOKE_TITLE_PREFIX)) {
            return true;
        }
    }
    return false;
}

static void write_headings(midi_export *out)
{
    char *const *fields = out->score->fields;
    const message_place top = {0, 0, RANK_HEADING};
    if (!has_karaoke_title(out->score)) {
        write_text(out, top, META_NAME, fields[SMUCK_SCORE_TITLE]);
    }
    write_text(out, top, META_COPYRIGHT, fields[SMUCK_SCORE_RIGHTS]);
    if (fields[SMUCK_SCORE_COMPOSER]) {
        g_autofree char *credit = g_strconcat(COMPOSER_PREFIX, fields[SMUCK_SCORE_COMPOSER], NULL);
        write_text(out, top, META_TEXT, credit);
    }
    write_text(out, top, META_TEXT, fields[SMUCK_SCORE_TEXT]);
    if (score_has_further_credits(out->score)) {
        sink_lose(out->sink, "credits other than the composer's");
    }
    const channel_slot *before = NULL;
    ARRAY_EACH (each, out->slots) {
        const char *name = each->plan->part->name;
        const bool is_named = before && before->track == each->track;
        if (name && out->one_track) {
            sink_lose(out->sink, "the names of parts");
        } else if (!is_named) {
            write_text(out, (message_place){each->track, 0, RANK_HEADING}, META_NAME, name);
        }
        before = each->is_first ? each : before;
    }
}

/* Loose events and ports */

static void write_loose_events(midi_export *out)
{
    bool *has_port = calloc(out->ports.count, sizeof *has_port);
    if (!has_port) {
        out->sink->out_of_memory = true;
        return;
    }
    ARRAY_EACH (loose, out->score->loose_events) {
        const source_track *source = &out->source_tracks.items[source_track_index(loose->track)];
        const bool keeps_port = out->ports.items[source->track] == source->port;
        if (loose_is_meta(loose, META_DEVICE)) {
            if (out->one_track ? loose->track == 0 : keeps_port) {
                export_loose(out, loose);
            }
        } else if (loose_is_meta(loose, META_PORT)) {
            if (out->one_track ? loose->event.size > 0 && loose->event.bytes[0] == 0 : keeps_port) {
                export_loose(out, loose);
                has_port[source->track] = true;
            }
        } else if (!midi_event_is_bookkeeping(&loose->event) || loose_is_meta(loose, META_END)) {
            export_loose(out, loose);
        }
    }
    for (size_t i = 0; i < out->ports.count; i++) {
        const uint8_t port = (uint8_t)out->ports.items[i];
        if (port > 0 && !has_port[i]) {
            export_meta(out, (message_place){(uint16_t)i, 0, RANK_HEADING}, META_PORT, &port, 1);
        }
    }
    free(has_port);
}

/* Lyrics */

/* More than any choir sings, and few enough to search for every note. */
enum { MAX_WORDS_AT_ONCE = 64 };

/** Whether `text` came from a loose event near `tick`, and so is written already. */
static bool is_written(const midi_export *out, const loose_index *words, int64_t tick,
                       const char *text)
{
    const int64_t reach = out->resolution / SYLLABLE_REACH;
    bool found = false;
    const size_t first = loose_index_find(words, tick - reach);
    const size_t end = MIN(words->count, first + MAX_WORDS_AT_ONCE);
    for (size_t i = first; !found && i < end && words->items[i].tick - reach <= tick; i++) {
        g_autofree char *sung = midi_text(&words->items[i], (midi_encoding){0});
        /* Text in a legacy encoding cannot be compared, and is taken on trust. */
        found = strcmp(midi_trim_syllable(sung), text) == 0 ||
                (out->has_legacy_text && !g_str_is_ascii(sung));
    }
    return found;
}

/** A space follows the last syllable of a word, as the MIDI standard for lyrics asks. */
static void write_lyrics(midi_export *out, const part_plan *plan, const loose_index *words)
{
    ARRAY_EACH (note, plan->notes) {
        const note_extras *extras = note->note->extras;
        if (!extras || !extras->text || is_written(out, words, note->tick, extras->text)) {
            continue;
        }
        const bool ends_word = extras->lyrics.count > 0 && !extras->lyrics.items[0].hyphenated;
        g_autofree char *syllable = g_strconcat(extras->text, ends_word ? " " : "", NULL);
        const message_place place = {out->slots.items[plan->first_slot].track, note->tick,
                                     RANK_CONTROL};
        write_text(out, place, META_LYRIC, syllable);
    }
}

/* Marks */

static const char *const lost_marks[MARK_KIND_COUNT] = {
    [MARK_WORDS] = "printed directions",
    [MARK_CLEF] = "clefs",
    [MARK_TRANSPOSITION] = "written transpositions",
    [MARK_CHORD_SYMBOL] = "chord symbols",
};

typedef struct {
    int64_t tick;
    const char *text;
} marker;

typedef ARRAY(marker) marker_list;

static void add_marker(midi_export *out, marker_list *markers, int64_t tick, const char *text)
{
    out->sink->out_of_memory |= text && !ARRAY_PUSH(*markers, (marker){tick, text});
}

static void gather_marks(midi_export *out, marker_list *markers, const smuck_part *part)
{
    EACH_CHILD (measure, part->measures) {
        add_marker(out, markers, export_tick(out, measure->onset), measure->text);
        ARRAY_EACH (mark, measure->marks) {
            if (mark->kind == MARK_REHEARSAL) {
                add_marker(out, markers, export_tick_in(out, measure, mark->onset), mark->text);
            } else if (lost_marks[mark->kind]) {
                sink_lose(out->sink, lost_marks[mark->kind]);
            }
        }
    }
}

static int compare_markers(const void *a, const void *b)
{
    const marker *first = a;
    const marker *second = b;
    return first->tick != second->tick ? ORDER_OF(first->tick, second->tick)
                                       : strcmp(first->text, second->text);
}

/** A marker is for the whole file, so one that several parts have goes once in the first track. */
static void write_markers(midi_export *out)
{
    marker_list markers = {0};
    ARRAY_EACH (plan, out->parts) {
        gather_marks(out, &markers, plan->part);
    }
    ARRAY_SORT(markers, compare_markers);
    ARRAY_EACH (each, markers) {
        if (each == markers.items || compare_markers(each - 1, each) != 0) {
            write_text(out, (message_place){0, each->tick, RANK_CONDUCTOR}, META_MARKER,
                       each->text);
        }
    }
    ARRAY_FREE(markers);
}

void export_words(midi_export *out)
{
    write_headings(out);
    write_loose_events(out);
    loose_index words = {0};
    loose_index_add(&words, out, META_LYRIC);
    loose_index_add(&words, out, META_TEXT);
    ARRAY_EACH (word, words) {
        out->has_legacy_text |= midi_text_is_legacy(word);
    }
    ARRAY_EACH (plan, out->parts) {
        write_lyrics(out, plan, &words);
    }
    ARRAY_FREE(words);
    write_markers(out);
}
