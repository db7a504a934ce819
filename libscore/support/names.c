#include <support/names.h>

#include <glib.h>

#include <string.h>

enum { LONGEST_NAME = 63 };

static const char *skip_punctuation(const char *text)
{
    while (g_ascii_isspace(*text) || g_ascii_ispunct(*text)) {
        text++;
    }
    return text;
}

bool names_match(const char *a, const char *b)
{
    for (;; a++, b++) {
        a = skip_punctuation(a);
        b = skip_punctuation(b);
        if (!*a || g_ascii_tolower(*a) != g_ascii_tolower(*b)) {
            return *a == *b;
        }
    }
}

/** The fewest insertions, deletions, replacements and swaps of neighbours from `a` to `b`. */
static size_t edit_distance(const char *a, size_t a_size, const char *b, size_t b_size)
{
    unsigned char cost[LONGEST_NAME + 1][LONGEST_NAME + 1];
    for (size_t i = 0; i <= a_size; i++) {
        for (size_t j = 0; j <= b_size; j++) {
            int least = (int)(i + j);
            if (i > 0 && j > 0) {
                const bool same = g_ascii_tolower(a[i - 1]) == g_ascii_tolower(b[j - 1]);
                least = MIN(MIN(cost[i - 1][j], cost[i][j - 1]) + 1, cost[i - 1][j - 1] + !same);
            }
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) {
                least = MIN(least, cost[i - 2][j - 2] + 1);
            }
            cost[i][j] = (unsigned char)least;
        }
    }
    return cost[a_size][b_size];
}

void name_search_offer(name_search *search, const char *candidate)
{
    const size_t typed_size = strlen(search->typed);
    const size_t size = strlen(candidate);
    if (typed_size > LONGEST_NAME || size > LONGEST_NAME) {
        return;
    }
    const size_t distance = edit_distance(search->typed, typed_size, candidate, size);
    if (distance <= 1 + typed_size / 4 && (!search->best || distance < search->distance)) {
        search->best = candidate;
        search->distance = distance;
    }
}
