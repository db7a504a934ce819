/* In each table the first row that matches wins, so the more particular come first. */
#include "words.h"

#include <smuck/event.h>
#include <support/array.h>

#define PEDAL "ped|pedal|pedale|pedals|pedali|pedales"
#define MUTE "sord|sordin*|sourd|sourdine*|dampfer*|daempfer*|dpf|mute|mutes|muted|gedampft"
#define SOFT_PEDAL "verschiebung|versch|sourd|sourdine|soft ped*|left ped*|pedale douce|petite ped*"
#define BOTH_PEDALS "2 ped*|due ped*|deux ped*|both ped*|beide ped*|beiden ped*"
#define MIDDLE_PEDAL "sost ped*|sostenuto ped*|ped sost*|pedale tonale|middle ped*|3 ped*"
#define SIMILE "simile|simili|sim|similar*|de meme|ebenso"

/** A value for a row that only keeps the rows after it from applying. */
#define UNSAID (-1)

#define SWUNG MARK_SWING, .value = 2.0 / 3
#define DOWN(says) .value = 1, .text = ((char[]){says})
#define SUSTAIN MARK_PEDAL, .number = SMUCK_CC_SUSTAIN
#define MIDDLE MARK_PEDAL, .number = SMUCK_CC_SOSTENUTO
#define SOFT MARK_PEDAL, .number = SMUCK_CC_SOFT

/** Stands for `with` in a row whose patterns must be all that the words say. */
static const char alone[] = "";

/** The same, for patterns that a word beside them takes off: "senza ped.", "mutes off". */
static const char taken_off[] = "";

/** The words may say one thing about each kind of mark, and about each pedal: one run of rows. */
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

    {HAS_PEDALS, MIDDLE_PEDAL, taken_off, {MIDDLE}},
    {HAS_PEDALS, MIDDLE_PEDAL, NULL, {MIDDLE, DOWN(PEDAL_HELD)}},

    {HAS_PEDALS, MIDDLE_PEDAL "|soft ped*|left ped*|pedale douce|petite ped*|pedal point|"
     "pedal note*|pedal tone*", NULL, {SUSTAIN, .value = UNSAID}},
    {HAS_PEDALS, "ped|pedal|pedale|1 2 ped|senza ped ped|ped senza ped", alone,
     {SUSTAIN, DOWN(PEDAL_HELD)}},
    {HAS_PEDALS, PEDAL, taken_off, {SUSTAIN}},
    {HAS_PEDALS, PEDAL, SIMILE "|segue|come prima|come sopra|etc", {SUSTAIN, DOWN(PEDAL_ALIKE)}},
    {HAS_PEDALS, PEDAL, NULL, {SUSTAIN, DOWN(PEDAL_FREE)}},

    {HAS_MUTE, MUTE, "prepar*|ready|vorbereiten", {MARK_MUTE, .value = UNSAID}},
    {HAS_MUTE, MUTE, taken_off, {MARK_MUTE}},
    {HAS_MUTE, "o dpf|s sord|unmute*|ungedampft|non bouche*|nicht gestopft", NULL, {MARK_MUTE}},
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
    const char *star = text + strspn(text, " ");
    const bool is_star = *star && strstr("* ∗ ⁕ ✱ ✲ ✳ ✴ ✻ ✼ ✽ ❉ ❊ ❋ ＊ ", star);
    return phrase_of(is_star ? "senza ped" : text);
}

/** What follows one of `patterns` at `word`; `word` itself if none is there. */
static const char *after(const char *word, const char *patterns)
{
    word += phrase_match(word, patterns);
    return word + (*word == ' ');
}

static bool is_taken_off(const phrase *words, const char *patterns)
{
    for (const char *word = words->text; word; word = strchr(word, ' ')) {
        word += *word == ' ';
        const char *object = after(word, "senza|via|leva*|togli*|sans|otez|oter|enleve*|ohne|"
                                         "without|no|remove|release|lift|take off|take out");
        const char *adverb = after(word, patterns);
        const char *rest = after(adverb, "ab|weg|abnehmen|aufheben|off|out|up|via");
        if ((object != word &&
             phrase_match(after(object, "il|la|le|i|les|the|den|die"), patterns)) ||
            (adverb != word && rest != adverb && !phrase_match(rest, "to|until|hier|takt"))) {
            return true;
        }
    }
    return false;
}

static bool says(const phrase *words, const char *patterns, const char *with)
{
    return with == alone ? phrase_is(words, patterns)
                         : phrase_has(words, patterns) &&
                               (with == taken_off ? is_taken_off(words, patterns)
                                                  : !with || phrase_has(words, with));
}

static void add_meaning(meaning_list *list, const score_mark *words, score_mark meaning)
{
    meaning.onset = words->onset;
    meaning.staff = words->staff;
    meaning.placement = words->placement;
    list->items[list->count++] = meaning;
}

static void add_signs(meaning_list *list, const score_mark *mark, unsigned kinds, unsigned traits)
{
    const phrase words = phrase_or_star(mark->text);
    traits = is_remark(&words) ? 0 : traits;
    const score_mark *said = NULL;
    for (size_t i = 0; i < COUNT_OF(signs); i++) {
        const score_mark *meaning = &signs[i].meaning;
        if (kinds & KIND_BIT(meaning->kind) && (!signs[i].traits || signs[i].traits & traits) &&
            !(said && marks_set_the_same(said, meaning)) &&
            says(&words, signs[i].patterns, signs[i].with)) {
            said = meaning;
            if (meaning->value != UNSAID) {
                add_meaning(list, mark, *meaning);
            }
        }
    }
}

meaning_list mark_meanings(const score_mark *mark, unsigned kinds, unsigned traits)
{
    meaning_list list = {.count = 0};
    kinds = mark->kind == MARK_WORDS && mark->text ? kinds : 0;
    const mark_kind sign = kinds >= KIND_BIT(MARK_SEGNO) ? words_form_sign(mark->text) : MARK_WORDS;
    if (sign != MARK_WORDS && kinds & KIND_BIT(sign)) {
        add_meaning(&list, mark, (score_mark){sign});
    }
    if (kinds & PLAYING_KINDS) {
        add_signs(&list, mark, kinds, traits);
    }
    const loudness said = kinds & (KIND_BIT(MARK_DYNAMIC) | KIND_BIT(MARK_HAIRPIN))
                              ? words_loudness(mark->text, traits)
                              : (loudness){0};
    if (said.dynamic && kinds & KIND_BIT(MARK_DYNAMIC)) {
        const double level = dynamic_level(said.dynamic);
        add_meaning(&list, mark, (score_mark){MARK_DYNAMIC, .value = level, .text = said.dynamic});
    }
    if (said.swell != 0 && kinds & KIND_BIT(MARK_HAIRPIN)) {
        add_meaning(&list, mark,
                    (score_mark){MARK_HAIRPIN, .value = said.swell, .text = said.goal});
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

bool words_are_played(const char *text)
{
    const loudness said = words_loudness(text, 0);
    return words_pace(text).kind || words_touch(text).kind || said.dynamic || said.step != 0;
}

touch words_touch(const char *text)
{
    static const struct {
        const char *patterns;
        touch meaning;
    } rows[] = {
        {"non stacc*|senza stacc*|not stacc*|nicht stacc*|col leg", {TOUCH_PLAIN}},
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
    if (!said.kind && (phrase_has(&words, SIMILE) || phrase_is(&words, "segue|etc|usw")) &&
        !phrase_has(&words, PEDAL)) {
        said.kind = TOUCH_SIMILE;
    }
    said.is_lasting = phrase_has(&words, "sempre|immer|toujours|always|throughout");
    return said;
}
