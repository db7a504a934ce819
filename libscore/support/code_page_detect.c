/*
 * uchardet tells the code page. It is sure of a verse, but takes three Western titles in ten for
 * Baltic, Vietnamese or the like, so it is not asked about text that is good Western spelling, and
 * of a few letters only its likelier answers are believed.
 */
#include <support/code_page.h>

#include <support/array.h>
#include <support/lazy_library.h>

#include <glib.h>
#include <uchardet.h>

#define DETECTOR_FUNCTIONS(X)                                                                      \
    X(uchardet_new)                                                                                \
    X(uchardet_handle_data) X(uchardet_data_end) X(uchardet_get_charset) X(uchardet_delete)

typedef struct {
    DETECTOR_FUNCTIONS(LAZY_POINTER)
} detector_library;

enum { LARGEST_SAMPLE = 16384, SMALLEST_SAMPLE = 1024, ENOUGH_LETTERS = 16 };

static const char western[] = "Windows-1252";

/** The words that are not UTF-8, without the notes or the markup around them. */
typedef struct {
    GString *words;
    size_t high_bytes;
    bool is_latin;
    bool has_controls; /**< Bytes 0x80 to 0x9F, which are letters in no ISO code page. */
} text_sample;

static text_sample take_sample(const char *text, size_t size)
{
    text_sample sample = {g_string_new("")};
    for (size_t start = 0, end = 0; end < size && sample.words->len < LARGEST_SAMPLE;
         start = ++end) {
        while (end < size && (uint8_t)text[end] >= '@') {
            end++;
        }
        if (!g_utf8_validate_len(text + start, end - start, NULL)) {
            g_string_append_len(sample.words, text + start,
                                (gssize)MIN(end - start, LARGEST_SAMPLE));
            g_string_append_c(sample.words, ' ');
        }
    }
    size_t ascii_letters = 0;
    bool has_run = false;
    for (size_t i = 0, run = 0; i < sample.words->len; i++) {
        const uint8_t byte = (uint8_t)sample.words->str[i];
        /* The no-break space inside French quotation marks parts words too. */
        run = byte > 0x7F && byte != 0xA0 ? run + 1 : 0;
        has_run |= run > 2;
        ascii_letters += g_ascii_isalpha(byte);
        sample.high_bytes += byte > 0x7F;
        sample.has_controls |= byte > 0x7F && byte < 0xA0;
    }
    sample.is_latin = !has_run || ascii_letters * 2 > sample.high_bytes;
    return sample;
}

/** Whether there are more letters in UTF-8 than bytes that are not, which chance seldom makes. */
static bool is_mostly_utf8(const char *text, size_t size)
{
    ptrdiff_t lead = 0;
    for (size_t i = 0; i < size;) {
        const bool is_high = (uint8_t)text[i] > 0x7F;
        const bool is_valid =
            is_high && g_utf8_get_char_validated(text + i, (gssize)(size - i)) <= 0x10FFFF;
        lead += is_valid ? 1 : -is_high;
        i += is_valid ? (size_t)g_utf8_skip[(uint8_t)text[i]] : 1;
    }
    return lead > 0;
}

static bool is_spelt_with(const char *text, const char *alphabet)
{
    static const char signs[] = "‘’“”„«»´–—…©®™°ªº¡·×½¼€\u00A0";
    for (; *text; text = g_utf8_next_char(text)) {
        const gunichar letter = g_unichar_tolower(g_utf8_get_char(text));
        if (letter > 0x7F && !g_utf8_strchr(alphabet, -1, letter) &&
            !g_utf8_strchr(signs, -1, letter)) {
            return false;
        }
    }
    return true;
}

/** Whether the accents, read as Western, are those of one language, or of a musician's three. */
static bool is_western_spelling(const text_sample *sample)
{
    static const char *const alphabets[] = {
        "àâçéèêëîïôœùûäöüßìò", "áéíñóúü¿äöß", "áâãàçéêíóôõú", "åäöæøéü", "áðéíóúýþæö",
    };
    code_page *page = sample->is_latin ? code_page_open(western) : NULL;
    g_autofree char *text =
        page ? code_page_convert(page, sample->words->str, sample->words->len, NULL) : NULL;
    code_page_close(page, "", NULL);
    for (size_t i = 0; text && i < COUNT_OF(alphabets); i++) {
        if (is_spelt_with(text, alphabets[i])) {
            return true;
        }
    }
    return false;
}

static const struct {
    const char *name;
    const char *answers; /**< uchardet's names for it, and for those that it mistakes it for. */
    bool is_rare;        /**< It takes ENOUGH_LETTERS to be believed. */
} known_pages[] = {
    {"ISO-8859-2", " ISO-8859-2 "},
    {"Windows-1250", " WINDOWS-1250 ISO-8859-2 ISO-8859-16 IBM852 MAC-CENTRALEUROPE "},
    {"Windows-1254", " ISO-8859-9 ISO-8859-3 "},
    {"Windows-1251", " WINDOWS-1251 MAC-CYRILLIC "},
    {"KOI8-R", " KOI8-R "},
    {"CP932", " SHIFT_JIS "},
    {"EUC-JP", " EUC-JP "},
    {"GB18030", " GB18030 "},
    {"Big5", " BIG5 "},
    {"CP949", " UHC EUC-KR "},
    {"Windows-1257", " WINDOWS-1257 ISO-8859-13 ", true},
    {"CP866", " IBM866 ", true},
    {"ISO-8859-5", " ISO-8859-5 ", true},
    {"Windows-1253", " WINDOWS-1253 ISO-8859-7 ", true},
    {"Windows-1255", " WINDOWS-1255 ISO-8859-8 ", true},
    {"Windows-1256", " WINDOWS-1256 ", true},
    {"CP874", " TIS-620 ISO-8859-11 ", true},
};

/** What uchardet makes of so many copies of the sample, or null if that is not believed. */
static const char *ask(const detector_library *lib, const text_sample *sample, size_t copies)
{
    uchardet_t detector = lib->uchardet_new();
    for (size_t i = 0; i < copies; i++) {
        lib->uchardet_handle_data(detector, sample->words->str, sample->words->len);
    }
    lib->uchardet_data_end(detector);
    g_autofree char *answer = g_strconcat(" ", lib->uchardet_get_charset(detector), " ", NULL);
    lib->uchardet_delete(detector);
    for (size_t i = 0; i < COUNT_OF(known_pages); i++) {
        if (strstr(known_pages[i].answers, answer) &&
            (!known_pages[i].is_rare || sample->high_bytes >= ENOUGH_LETTERS) &&
            !(sample->has_controls && g_str_has_prefix(known_pages[i].name, "ISO"))) {
            return known_pages[i].name;
        }
    }
    return NULL;
}

static const char *detect(const text_sample *sample, const smuck_warnings *warnings)
{
    const char *name = NULL;
    detector_library lib;
    smuck_error error;
    if (LAZY_LOAD(&lib, DETECTOR_FUNCTIONS, SMUCK_UCHARDET_SONAME, &error)) {
        smuck_warn(warnings, "code pages cannot be told without uchardet: %s", error.message);
    } else {
        name = ask(&lib, sample, 1);
        /* It names no double-byte code page for a few letters, however typical, till they recur. */
        name = name ? name : ask(&lib, sample, 1 + SMALLEST_SAMPLE / sample->words->len);
    }
    return name                   ? name
           : sample->is_latin     ? western
           : sample->has_controls ? "CP932"
                                  : "Windows-1251";
}

const char *code_page_detect(const char *text, size_t size, const smuck_warnings *warnings)
{
    const text_sample sample = take_sample(text, size);
    const bool is_western =
        sample.high_bytes == 0 || is_mostly_utf8(text, size) || is_western_spelling(&sample);
    const char *name = is_western ? western : detect(&sample, warnings);
    g_string_free(sample.words, true);
    return name;
}
