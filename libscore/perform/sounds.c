/* Changes of instrument, pizz. and arco, and mutes become programs. */
#include "performance.h"

enum { PIZZICATO_STRINGS = 45 };

/** The share of its velocity that a muted note keeps, where no program has that sound. */
#define MUTED 0.75

typedef struct {
    performance *play;
    int instrument;
    int sounding;
    bool plucked;
    bool muted;
    smuck_beat muted_until; /**< Invalid for a mute that stays until it is taken off. */
    bool stopped;           /**< The latest note has a plus. */
} part_sound;

static bool is_muted(const part_sound *sound)
{
    return (sound->muted || sound->stopped) && general_midi_traits(sound->instrument) & HAS_MUTE;
}

static void send_program(part_sound *sound, smuck_beat position)
{
    const int program = sound->plucked    ? PIZZICATO_STRINGS
                        : is_muted(sound) ? general_midi_muted(sound->instrument)
                                          : sound->instrument;
    if (program != sound->sounding) {
        send_event(sound->play, SMUCK_EVENT_PROGRAM, position, 0, program);
        sound->sounding = program;
    }
}

static void follow_mark(part_sound *sound, const direction *entry)
{
    const score_mark *mark = &entry->mark;
    if (mark->kind == MARK_INSTRUMENT && mark->number >= 0 && mark->number <= 127) {
        sound->instrument = mark->number;
    } else if (mark->kind == MARK_PIZZICATO) {
        sound->plucked = mark->value > 0;
    } else if (mark->kind == MARK_MUTE) {
        const smuck_measure *measure = sound->play->part->measures.items[entry->measure];
        const bool is_brief = mark->text && strcmp(mark->text, BRIEF_MUTE) == 0;
        sound->muted = mark->value > 0;
        sound->muted_until = is_brief && !smuck_beat_is_valid(entry->end)
                                 ? smuck_beat_add(measure->onset, measure->length)
                                 : entry->end;
    }
    send_program(sound, entry->position);
}

static void follow_note(part_sound *sound, played_note *played)
{
    smuck_note *note = played->note;
    const bool is_brass = general_midi_traits(sound->instrument) & IS_BRASS;
    const uint32_t signs = is_brass ? note->notation.signs : 0;
    /* A circle after a plus only takes the hand away. */
    if ((signs & SIGN_OPEN && !sound->stopped) || !beat_less(played->start, sound->muted_until)) {
        sound->muted = false;
    }
    sound->stopped = signs & SIGN_STOPPED;
    send_program(sound, played->start);
    played->program = (uint8_t)sound->sounding;
    if (is_muted(sound) && !note->notation.own_velocity &&
        general_midi_muted(sound->instrument) == sound->instrument) {
        note->velocity *= MUTED;
    }
}

void change_sounds(performance *play)
{
    if (play->part->settings[SMUCK_PART_PERCUSSION]) {
        return;
    }
    const unsigned kinds =
        KIND_BIT(MARK_PIZZICATO) | KIND_BIT(MARK_INSTRUMENT) | KIND_BIT(MARK_MUTE);
    direction_list marks = {0};
    performance_check(play, directions_gather(&marks, play->part, kinds));
    const int program = play->part->settings[SMUCK_PART_PROGRAM];
    part_sound sound = {play, program, program};
    note_selection notes = {0};
    if (marks.count > 0 || part_traits(play->part) & IS_BRASS) {
        notes = notes_by_time(play);
    }
    size_t next = 0;
    for (size_t i = 0; i <= notes.count; i++) {
        const smuck_beat start = i < notes.count ? notes.items[i]->start : BEAT_INVALID;
        for (; next < marks.count && !beat_less(start, marks.items[next].position); next++) {
            follow_mark(&sound, &marks.items[next]);
        }
        if (i < notes.count) {
            follow_note(&sound, notes.items[i]);
        }
    }
    ARRAY_FREE(notes);
    ARRAY_FREE(marks);
}
