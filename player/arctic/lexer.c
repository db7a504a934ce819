#include "lexer.h"

#include <support/decimal.h>

static const char *const keywords[] = {
    "value", "sum",  "in", "out",   "is",  "causes", "if",
    "then",  "else", "do", "until", "and", "or",     "not",
};

/** A sign comes before those that it starts with. The last are what typesetting makes of them. */
static const struct {
    const char *text;
    const char *symbol; /**< Null if it is the text. */
} signs[] = {
    {"("},        {")"},       {","},       {";"},       {"|"},      {"["},      {"]"},
    {"~"},        {"@"},       {":="},      {"+="},      {"<="},     {">="},     {"<>"},
    {"!=", "<>"}, {"==", "="}, {"+"},       {"-"},       {"*"},      {"/"},      {"^"},
    {"="},        {"<"},       {">"},       {"−", "-"},  {"–", "-"}, {"×", "*"}, {"∗", "*"},
    {"∼", "~"},   {"≤", "<="}, {"≥", ">="}, {"≠", "<>"},
};

static const char *const wide_spaces[] = {"\u00A0", "\u2009", "\u202F",
                                          "\u3000", "\u200B", "\uFEFF"};

static size_t prefix_size(const char *text, const char *prefix)
{
    return *text == *prefix && strncmp(text, prefix, strlen(prefix)) == 0 ? strlen(prefix) : 0;
}

static bool is_digit(char byte)
{
    return byte >= '0' && byte <= '9';
}

/** The size of the space or the comment at `text`; 0 if there is neither. */
static size_t blank_size(const char *text)
{
    if (*text == '#' || prefix_size(text, "//")) {
        return strcspn(text, "\r\n");
    }
    size_t size = *text == ' ' || (*text >= '\t' && *text <= '\r');
    for (size_t i = 0; !size && (*text & 0x80) && i < COUNT_OF(wide_spaces); i++) {
        size = prefix_size(text, wide_spaces[i]);
    }
    return size;
}

static bool take_sign(arctic_word *word)
{
    for (size_t i = 0; i < COUNT_OF(signs); i++) {
        word->size = prefix_size(word->text, signs[i].text);
        if (word->size) {
            word->kind = WORD_SYMBOL;
            word->symbol = signs[i].symbol ? signs[i].symbol : signs[i].text;
            return true;
        }
    }
    return false;
}

/** Parts are named in every language, so all that is beyond ASCII and no sign or space counts. */
static bool is_letter(const char *text)
{
    if (*text & 0x80) {
        return !blank_size(text) && !take_sign(&(arctic_word){.text = text});
    }
    return *text == '_' || (*text >= 'a' && *text <= 'z') || (*text >= 'A' && *text <= 'Z');
}

/** A name may have dots inside it, as the parameters of a patch do. */
static bool continues_name(const char *text)
{
    text += *text == '.';
    return is_letter(text) || is_digit(*text);
}

static void take_name(arctic_word *word)
{
    word->kind = WORD_NAME;
    while (continues_name(word->text + word->size)) {
        word->size++;
    }
    for (size_t i = 0; i < COUNT_OF(keywords); i++) {
        if (prefix_size(word->text, keywords[i]) == word->size) {
            word->kind = WORD_SYMBOL;
            word->symbol = keywords[i];
        }
    }
}

/** The number is read from a copy, as reading looks to the end of a run such as 1+1+1. */
static void take_number(arctic_word *word)
{
    const char *text = word->text;
    size_t size = 1;
    while (is_digit(text[size]) || is_letter(text + size) || text[size] == '.' ||
           ((text[size] == '-' || text[size] == '+') && (text[size - 1] | ' ') == 'e')) {
        size++;
    }
    char copy[64] = "";
    memcpy(copy, text, size < sizeof copy ? size : 0);
    word->size = size;
    word->kind = decimal_parse(copy, &word->number) ? WORD_NUMBER : WORD_STRAY;
}

static void pass(arctic_word *word, size_t size)
{
    for (; size > 0; size--, word->text++) {
        if (*word->text == '\n' || (*word->text == '\r' && word->text[1] != '\n')) {
            word->place = (source_place){word->place.line + 1, 1};
        } else {
            word->place.column += !continues_character(*word->text);
        }
    }
}

arctic_word arctic_next_word(arctic_word before)
{
    arctic_word word = {WORD_END, before.text, .place = before.place};
    pass(&word, before.size);
    for (size_t size = 0; (size = blank_size(word.text));) {
        pass(&word, size);
    }
    if (is_digit(*word.text) || (*word.text == '.' && is_digit(word.text[1]))) {
        take_number(&word);
    } else if (is_letter(word.text)) {
        take_name(&word);
    } else if (*word.text && !take_sign(&word)) {
        word.kind = WORD_STRAY;
        word.size = 1;
    }
    return word;
}

arctic_word arctic_first_word(const char *text)
{
    return arctic_next_word((arctic_word){.text = text, .place = {1, 1}});
}
