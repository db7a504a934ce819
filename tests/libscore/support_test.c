#include <harness/outline.h>
#include <harness/process.h>
#include <harness/random.h>
#include <harness/scratch.h>
#include <harness/testing.h>

#include <support/array.h>
#include <support/clock_time.h>
#include <support/decimal.h>
#include <support/general_midi.h>
#include <support/input_file.h>
#include <support/output_file.h>

#include <glib.h>

#include <signal.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

TEST(an_array_keeps_its_order_through_insertions_and_erasures_and_refuses_to_overflow)
{
    ARRAY(int) numbers = {0};
    for (int i = 0; i < 100; i++) {
        require(ARRAY_PUSH(numbers, i), "out of memory");
    }
    require(ARRAY_INSERT(numbers, 1, -1), "out of memory");
    ARRAY_ERASE(numbers, 2, 97);
    const size_t too_many = SIZE_MAX / 2;
    require(!ARRAY_RESERVE(numbers, too_many), "the size wrapped");
    assert_int_equal(numbers.count, 4);
    assert_memory_equal(numbers.items, ((int[]){0, -1, 98, 99}), 4 * sizeof(int));
    ARRAY_FREE(numbers);
}

TEST(only_plain_finite_decimals_are_numbers)
{
    static const char *const wrong[] = {"",    " 1",   "1 ",    "1,5", "inf",
                                        "nan", "0x10", "1e999", "-",   "1e"};
    double value = 7;
    for (size_t i = 0; i < COUNT_OF(wrong); i++) {
        require(!decimal_parse(wrong[i], &value) && value == 7, "took '%s'", wrong[i]);
    }
    assert_true(decimal_parse("-.5e1", &value) && value == -5);
    long whole = 0;
    assert_true(decimal_parse_integer("16", 1, 16, &whole) && whole == 16);
    assert_false(decimal_parse_integer("17", 1, 16, &whole));
    assert_false(decimal_parse_integer("1.5", 1, 16, &whole));
    assert_false(decimal_parse_integer("1e30", LONG_MIN, LONG_MAX, &whole));
}

TEST(numbers_are_written_without_needless_digits_and_read_back_exactly)
{
    assert_string_equal(decimal_rounded(1.0 / 3, 6).text, "0.333333");
    assert_string_equal(decimal_rounded(100, 2).text, "100");
    assert_string_equal(decimal_rounded(100, 0).text, "100");
    assert_string_equal(decimal_rounded(-1e-9, 3).text, "0");
    assert_string_equal(decimal_exact(0.1).text, "0.1");
    dice rolls = {7};
    for (int i = 0; i < 5000; i++) {
        const double value = ldexp(dice_fraction(&rolls) - 0.5, dice_between(&rolls, -1000, 1000));
        double again = 0;
        assert_true(decimal_parse(decimal_exact(value).text, &again) && again == value);
    }
}

TEST(clock_times_are_minutes_and_seconds_with_hours_if_need_be)
{
    assert_string_equal(clock_time_of(65.9).text, "1:05");
    assert_string_equal(clock_time_of(3725).text, "1:02:05");
    double seconds = 0;
    assert_true(clock_time_parse("1:02:05.5", &seconds) && seconds == 3725.5);
    assert_false(clock_time_parse("90", &seconds));
    assert_false(clock_time_parse("1:-5", &seconds));
    assert_false(clock_time_parse("1:2:3:4", &seconds));
}

TEST(names_match_loosely_and_only_a_near_miss_gets_a_suggestion)
{
    assert_true(names_match("French Horn", "french_horn"));
    assert_false(names_match("violin", "violin 2"));
    assert_int_equal(general_midi_program("VIOLIN"), 40);
    assert_int_equal(general_midi_program(""), -1);
    for (int program = 0; program < 128; program++) {
        assert_int_equal(general_midi_program(general_midi_name(program)), program);
    }
    name_search near = {.typed = "trumept"};
    general_midi_offer_names(&near);
    assert_true(near.best && names_match(near.best, "trumpet"));
    name_search far = {.typed = "theremin"};
    general_midi_offer_names(&far);
    assert_null(far.best);
}

#define BYTES(literal) (const uint8_t *)(literal), sizeof(literal) - 1

TEST(text_is_the_same_however_it_was_saved)
{
    static const struct {
        const uint8_t *bytes;
        size_t size;
    } forms[] = {
        {BYTES("a\n\xC3\xA9")},
        {BYTES("\xEF\xBB\xBF\x61\r\n\xC3\xA9")},
        {BYTES("\xFF\xFE\x61\0\r\0\xE9\0")},
        {BYTES("a\0\n\0\xE9\0")},
        {BYTES("\xFE\xFF\0a\0\n\0\xE9")},
        {BYTES("\0a\0\n\0\xE9")},
        {BYTES("\xFF\xFE\0\0a\0\0\0\n\0\0\0\xE9\0\0\0")},
        {BYTES("\0\0\xFE\xFF\0\0\0a\0\0\0\n\0\0\0\xE9")},
        {BYTES("a\r\n\xE9")},
    };
    for (size_t i = 0; i < COUNT_OF(forms); i++) {
        char *text =
            text_decode(forms[i].bytes, forms[i].size, "x", NULL, &outlined_warnings, NULL);
        require(text && strcmp(text, "a\né") == 0, "form %zu", i);
        free(text);
    }
    assert_string_equal(
        outline_take_warnings(),
        "x: byte 3: text is not UTF-8, so read as Windows-1252; --encoding NAME overrules this\n");
    smuck_error error;
    assert_null(text_decode(BYTES("abc\0def"), "x", NULL, NULL, &error));
    assert_int_equal(error.status, SMUCK_ERROR_INPUT);
}

static void assert_decodes(const char *text, const char *saved_as, const char *given)
{
    size_t size = 0;
    g_autofree char *bytes = g_convert(text, -1, saved_as, "UTF-8", NULL, &size, NULL);
    require(bytes, "%s cannot hold %s", saved_as, text);
    g_autofree char *decoded = text_decode((const uint8_t *)bytes, size, "x", given, NULL, NULL);
    assert_string_equal(decoded, text);
}

TEST(a_western_title_is_read_as_western_however_short)
{
    static const char *const titles[] = {
        "Flûte",
        "Händel",
        "Noël",
        "Più mosso",
        "Così fan tutte",
        "Mañana",
        "Coração",
        "Größe",
        "Façade",
        "Nº 5",
        "Blåbær",
        "Don’t Stop",
        "© 1998",
        "«\u00A0Été\u00A0»",
        "Träumerei à deux",
    };
    for (size_t i = 0; i < COUNT_OF(titles); i++) {
        assert_decodes(titles[i], "CP1252", NULL);
    }
}

TEST(a_line_of_a_song_tells_its_code_page_even_among_notes)
{
    static const char *const lines[][2] = {
        {"Měsíčku na nebi hlubokém, světlo tvé daleko vidí", "CP1250"},
        {"Szła dzieweczka do laseczka, napotkała myśliweczka", "CP1250"},
        {"Szła dzieweczka do laseczka, napotkała myśliweczka", "ISO-8859-2"},
        {"Во поле берёза стояла", "CP1251"},
        {"Во поле береза стояла", "KOI8-R"},
        {"好一朵美丽的茉莉花", "GBK"},
        {"好一朵美麗的茉莉花，芬芳美麗滿枝椏", "BIG5"},
        {"さくら さくら 弥生の空は", "CP932"},
        {"아리랑 고개로 넘어간다", "CP949"},
    };
    for (size_t i = 0; i < COUNT_OF(lines); i++) {
        assert_decodes(scratch_format("c4|q d e // %s\nf g", lines[i][0]), lines[i][1], NULL);
    }
}

TEST(a_given_encoding_overrules_the_guess_but_not_unicode)
{
    assert_decodes("Kočka", "CP1250", "windows-1250");
    assert_decodes("表\\n~", "CP932", "Shift-JIS");
    assert_decodes("שלום", "CP1255", "cp1255");
    assert_decodes("Kočka", "UTF-8", "gbk");
    assert_decodes("Kočka", "UTF-16", "gbk");
}

TEST(a_byte_that_the_code_page_lacks_spoils_no_other_letter)
{
    g_autofree char *text =
        text_decode(BYTES("\xE9\x81\xE8"), "x", "cp1250", &outlined_warnings, NULL);
    assert_string_equal(text, "é\uFFFDč");
    assert_contains(outline_take_warnings(), "x: the byte 0x81 is no letter in cp1250");
}

TEST(a_file_is_read_up_to_its_limit_and_no_further)
{
    const char *path = scratch_write_text("four", "1234");
    static const size_t limits[] = {4, SIZE_MAX};
    byte_buffer file = {0};
    for (size_t i = 0; i < COUNT_OF(limits); i++) {
        assert_ok(input_file_read(path, limits[i], &file, NULL));
        assert_string_equal((const char *)file.bytes, "1234");
        free(file.bytes);
    }
    smuck_error error;
    assert_int_equal(input_file_read(path, 3, &file, &error), SMUCK_ERROR_LIMIT);
    assert_int_equal(input_file_read("/dev/zero", 1 << 20, &file, &error), SMUCK_ERROR_LIMIT);
    assert_int_equal(input_file_read(scratch_path("none"), 9, &file, &error), SMUCK_ERROR_SYSTEM);
    assert_contains(error.message, "none: No such file");
}

static const char *fresh_folder(const char *name)
{
    assert_int_equal(mkdir(scratch_path(name), 0777), 0);
    return scratch_path(name);
}

static const char *listing(const char *folder)
{
    return process_run(WORDS("ls", "-A", folder)).out;
}

TEST(saving_replaces_a_file_through_its_link_and_keeps_its_mode)
{
    const char *folder = fresh_folder("linked");
    const char *path = scratch_write_text("linked/file", "old");
    assert_int_equal(chmod(path, 0640), 0);
    assert_int_equal(symlink("file", scratch_path("linked/link")), 0);
    assert_ok(output_file_save(scratch_path("linked/link"), "new", 3, NULL));
    struct stat about;
    assert_int_equal(stat(path, &about), 0);
    assert_int_equal(about.st_mode & 0777, 0640);
    assert_string_equal(scratch_read(path), "new");
    assert_string_equal(listing(folder), "file\nlink\n");
}

TEST(a_write_that_fails_or_is_killed_leaves_the_old_file_and_nothing_else)
{
    const char *folder = fresh_folder("failing");
    const char *path = scratch_write_text("failing/file", "old");
    for (int killed = 0; killed < 2; killed++) {
        const pid_t child = fork();
        if (child == 0) {
            /* Past this size a write fails, as on a full disk; or the signal ends the process. */
            signal(SIGXFSZ, killed ? SIG_DFL : SIG_IGN);
            setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});
            setrlimit(RLIMIT_FSIZE, &(struct rlimit){4, 4});
            _exit(output_file_save(path, "far too long", 12, NULL) == SMUCK_ERROR_SYSTEM ? 0 : 1);
        }
        int status = 0;
        assert_int_equal(waitpid(child, &status, 0), child);
        assert_true(killed ? WIFSIGNALED(status) : status == 0);
        assert_string_equal(scratch_read(path), "old");
        assert_string_equal(listing(folder), "file\n");
    }
}

TEST(a_full_device_or_a_missing_folder_is_an_error_with_the_path)
{
    smuck_error error;
    assert_int_equal(output_file_save("/dev/full", "x", 1, &error), SMUCK_ERROR_SYSTEM);
    assert_contains(error.message, "/dev/full: cannot write: No space left");
    assert_int_equal(output_file_save(scratch_path("no/file"), "x", 1, &error), SMUCK_ERROR_SYSTEM);
    assert_contains(error.message, "no/file: cannot write: No such file");
}
