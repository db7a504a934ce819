/* In each table the first row that matches wins, so the more particular come first. */
#include "words.h"

#include <score/phrase.h>
#include <smuck/event.h>
#include <support/array.h>

#define PEDAL "ped|pedal|pedale|pedals|pedali|pedales"
#define MUTE "sord|sordin*|sourd|sourdine*|dampfer*|daempfer*|dpf|mute|mutes|muted|gedampft"
#define OFF                                                                                        \
    "senza|via|leva*|togli*|sans|otez|oter|enleve*|ohne|ab|weg|abnehmen|without|no|off|out|"       \
    "remove|release"
#define SOFT_PEDAL "verschiebung|versch|sourd|sourdine|soft ped*|left ped*|pedale douce|petite ped*"
#define BOTH_PEDALS "2 ped*|due ped*|deux ped*|both ped*|beide ped*|beiden ped*"
#define MIDDLE_PEDAL "sost ped*|sostenuto ped*|ped sost*|pedale tonale|middle ped*|3 ped*"
#define SIMILE "simile|simili|sim|similarly|de meme|ebenso"

/** A value for a row that only keeps the rows after it from applying. */
#define UNSAID (-1)

#define SWUNG MARK_SWING, .value = 2.0 / 3
#define DOWN(says) .value = 1, .text = ((char[]){says})
#define SUSTAIN MARK_PEDAL, .number = SMUCK_CC_SUSTAIN
#define MIDDLE MARK_PEDAL, .number = SMUCK_CC_SOSTENUTO
#define SOFT MARK_PEDAL, .number = SMUCK_CC_SOFT

/** Stands for `with` in a row whose patterns must be all that the words say. */
static const char alone[] = "";

/** The words may say one thing about each kind of mark, and about each pedal. */
static const struct {
    unsigned traits; /**< It is for instruments with one of these; 0 for all. */
    const char *patterns;
    const char *with; /**< Patterns that must be there too, or null. */
    score_mark meaning;
} signs[] = {
    // clang-format off
    {0, "arco", NULL, {MARK_PIZZICATO, .value = 0}},
    {0, "pizz*", NULL, {MARK_PIZZICATO, .value = 1}},

    {0, "straight mute*", NULL, {MARK_SWING, .value = UNSAID}},
    {0, "straight|no swing|swing off|even eighths|even 8ths", NULL, {MARK_SWING}},
    {0, "swing 16*|swung 16*|16th swing", NULL, {SWUNG, .number = TYPE_16TH}},
    {0, "swing|swung|shuffle", NULL, {SWUNG, .number = TYPE_EIGHTH}},

    {HAS_PEDALS, "1 2 ped*", NULL, {SOFT, .value = UNSAID}},
    {HAS_PEDALS, "tre corde|3 corde*|tutte le corde|tutte corde|t c", NULL, {SOFT}},
    {HAS_PEDALS, SOFT_PEDAL "|una corda",
     "senza una|sans sourd*|sans la|otez|enleve*|ohne versch*|off|release|without|no", {SOFT}},
    {HAS_PEDALS, SOFT_PEDAL "|" BOTH_PEDALS "|una corda|1 corda|u c|une corde", NULL,
     {SOFT, .value = 1}},

    {HAS_PEDALS, MIDDLE_PEDAL, OFF, {MIDDLE}},
    {HAS_PEDALS, MIDDLE_PEDAL, NULL, {MIDDLE, DOWN(PEDAL_HELD)}},

    {HAS_PEDALS, MIDDLE_PEDAL "|soft ped*|left ped*|pedale douce|petite ped*|pedal point|"
     "pedal note*|pedal tone*", NULL, {SUSTAIN, .value = UNSAID}},
    {HAS_PEDALS, "ped|pedal|pedale|1 2 ped|senza ped ped|ped senza ped", alone,
     {SUSTAIN, DOWN(PEDAL_HELD)}},
    {HAS_PEDALS, "senza ped*|senza il ped*|via ped*|sans ped*|sans la ped*|ohne ped*|pedal weg|"
     "no ped*|without ped*|ped off|pedal off|ped up|pedal up|release ped*", NULL, {SUSTAIN}},
    {HAS_PEDALS, PEDAL, SIMILE "|segue|come prima|come sopra|etc", {SUSTAIN, DOWN(PEDAL_ALIKE)}},
    {HAS_PEDALS, PEDAL, NULL, {SUSTAIN, DOWN(PEDAL_FREE)}},

    {HAS_MUTE, MUTE, "prepar*|ready|vorbereiten", {MARK_MUTE, .value = UNSAID}},
    {HAS_MUTE, "con sord*|mit dampf*|avec sourd*|with mute*", NULL, {MARK_MUTE, .value = 1}},
    {HAS_MUTE, MUTE, OFF, {MARK_MUTE}},
    {HAS_MUTE, "unmute*|ungedampft|non bouche*|nicht gestopft", NULL, {MARK_MUTE}},
    {HAS_MUTE, "open|offen|ouvert*|aperto|aperti", alone, {MARK_MUTE}},
    {IS_BRASS, "open|offen|ouvert*|aperto|aperti", NULL, {MARK_MUTE}},
    {IS_BRASS | HAS_FRETS, "ord|ordinario|nat|natur*|normal*|let ring", alone, {MARK_MUTE}},
    {HAS_MUTE, MUTE, NULL, {MARK_MUTE, .value = 1}},
    {IS_BRASS, "cup|harmon|plunger|bucket|solotone|bouche|bouches|gestopft|gest|stopped|chiuso|"
     "chiusi", NULL, {MARK_MUTE, .value = 1}},
    {HAS_FRETS, "p m|pm", alone, {MARK_MUTE, DOWN(BRIEF_MUTE)}},
    // clang-format on
};

/** As phrase_of(), which has no word for a star that is typed. */
static phrase phrase_or_star(const char *text)
{
    static const char *const stars[] = {"*", "∗", "⁕", "✱", "✲", "✳", "✴",
                                        "✻", "✼", "✽", "❉", "❊", "❋", "＊"};
    text += strspn(text, " ");
    for (size_t i = 0; i < COUNT_OF(stars); i++) {
        const size_t size = strlen(stars[i]);
        if (strncmp(text, stars[i], size) == 0 && !text[size + strspn(text + size, " ")]) {
            return phrase_of("senza ped");
        }
    }
    /* SMuFL's "Sost." is the pedal's, and the typed word is not. */
    return phrase_of(strcmp(text, "\uE659") == 0 ? "sost ped" : text);
}

static bool is_said(const meaning_list *list, const score_mark *like)
{
    bool found = false;
    for (size_t i = 0; i < list->count; i++) {
        found |= marks_set_the_same(&list->items[i], like);
    }
    return found;
}

static void add_signs(meaning_list *list, const char *text, unsigned kinds, unsigned traits)
{
    const phrase words = phrase_or_star(text);
    traits = is_remark(&words) ? 0 : traits;
    meaning_list said = {.count = 0};
    for (size_t i = 0; i < COUNT_OF(signs); i++) {
        const char *with = signs[i].with;
        if (kinds & KIND_BIT(signs[i].meaning.kind) &&
            (!signs[i].traits || signs[i].traits & traits) &&
            (with == alone
                 ? phrase_is(&words, signs[i].patterns)
                 : phrase_has(&words, signs[i].patterns) && (!with || phrase_has(&words, with))) &&
            !is_said(&said, &signs[i].meaning)) {
            said.items[said.count++] = signs[i].meaning;
            if (signs[i].meaning.value != UNSAID) {
                list->items[list->count++] = signs[i].meaning;
            }
        }
    }
}

static void add_meanings(meaning_list *list, const char *text, unsigned kinds, unsigned traits)
{
    const mark_kind sign = kinds >= KIND_BIT(MARK_SEGNO) ? words_form_sign(text) : MARK_WORDS;
    if (sign != MARK_WORDS && kinds & KIND_BIT(sign)) {
        list->items[list->count++] = (score_mark){sign};
    }
    if (kinds & PLAYING_KINDS) {
        add_signs(list, text, kinds, traits);
    }
    const loudness said = kinds & (KIND_BIT(MARK_DYNAMIC) | KIND_BIT(MARK_HAIRPIN))
                              ? words_loudness(text, traits)
                              : (loudness){0};
    if (said.dynamic && kinds & KIND_BIT(MARK_DYNAMIC)) {
        list->items[list->count++] =
            (score_mark){MARK_DYNAMIC, .value = dynamic_level(said.dynamic), .text = said.dynamic};
    }
    if (said.swell != 0 && kinds & KIND_BIT(MARK_HAIRPIN)) {
        list->items[list->count++] =
            (score_mark){MARK_HAIRPIN, .value = said.swell, .text = said.goal};
    }
}

meaning_list mark_meanings(const score_mark *mark, unsigned kinds, unsigned traits)
{
    meaning_list list = {.count = 0};
    if (mark->kind == MARK_WORDS && mark->text) {
        add_meanings(&list, mark->text, kinds, traits);
    }
    for (size_t i = 0; i < list.count; i++) {
        list.items[i].onset = mark->onset;
        list.items[i].staff = mark->staff;
        list.items[i].placement = mark->placement;
    }
    if (list.count == 0) {
        list.items[list.count++] = *mark;
    }
    return list;
}

score_mark mark_meaning(const score_mark *mark)
{
    return mark->kind == MARK_WORDS ? mark_meanings(mark, ~0U, ANY_INSTRUMENT).items[0] : *mark;
}

touch words_touch(const char *text)
{
    static const struct {
        const char *patterns;
        touch meaning;
    } rows[] = {
        {"non stacc*|senza stacc*|not stacc*|nicht stacc*", {TOUCH_PLAIN}},
        {"non leg|non legato|non ligato|portato|mezzo stacc*|poco stacc*|detache*|detached|"
         "nicht gebunden|non lie",
         {TOUCH_DETACHED, SIGN_PORTATO}},
        {"staccatiss*|spicc|spiccato", {TOUCH_DETACHED, SIGN_STACCATISSIMO}},
        {"stacc*|stac|stakkato|gestossen|abgestossen|pique|piquees",
         {TOUCH_DETACHED, SIGN_STACCATO}},
        {"legat*|ligato|leg|gebunden|tres lie|bien lie|et lie|smoothly", {TOUCH_LEGATO}},
        {"sempre ten|sempre tenuto|tenuto sempre", {TOUCH_DETACHED, SIGN_TENUTO}},
        {"ord|ordinario|normale", {TOUCH_PLAIN}},
    };
    const phrase words = phrase_of(text);
    touch said = {phrase_is(&words, "lie|liez") ? TOUCH_LEGATO : TOUCH_NONE};
    if (is_remark(&words)) {
        return said;
    }
    for (size_t i = 0; !said.kind && i < COUNT_OF(rows); i++) {
        said = phrase_has(&words, rows[i].patterns) ? rows[i].meaning : said;
    }
    if (!said.kind && (phrase_has(&words, SIMILE) || phrase_is(&words, "segue")) &&
        !phrase_has(&words, PEDAL)) {
        said.kind = TOUCH_SIMILE;
    }
    said.is_lasting = phrase_has(&words, "sempre|immer|toujours|always|throughout");
    return said;
}
